import type { Geometry, Picture } from "../src/lattice/protocol";
import type { Theme } from "./theme";

const SAMPLE_PIXELS = 26;

/** The items of the legend, each with a sample that is drawn as the chip is. */
export function legendItems(picture: Picture, { styles }: Geometry, theme: Theme): HTMLElement[] {
  const side = Math.round(SAMPLE_PIXELS * devicePixelRatio);
  return picture.legend.map((key) => {
    const sample = Object.assign(document.createElement("canvas"), { width: side, height: side });
    const brush = sample.getContext("2d");
    for (const style of key.styles.map((name) => styles[name])) {
      if (style?.kind === "stamp") {
        brush?.drawImage(theme.sprite(style, 0.94 * side), 0, 0);
      } else if (style?.kind === "pen" && brush) {
        brush.moveTo(0, side / 2);
        brush.lineTo(side, side / 2);
        theme.stroke(brush, style, 1.8 * side);
      }
    }
    const item = document.createElement("li");
    item.append(sample, key.text);
    return item;
  });
}
