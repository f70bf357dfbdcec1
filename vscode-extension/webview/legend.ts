import type { Geometry, Key } from "../src/lattice/protocol";
import type { Theme } from "./theme";

const SAMPLE_PIXELS = 26;

export function legendItems(keys: Key[], geometry: Geometry, theme: Theme): HTMLElement[] {
  return keys.map((key) => {
    const item = document.createElement("li");
    item.append(sample(key.styles, geometry, theme), key.text);
    return item;
  });
}

/** These styles on top of each other, drawn as the chip is. */
export function sample(names: string[], { styles }: Geometry, theme: Theme): HTMLElement {
  const side = Math.round(SAMPLE_PIXELS * devicePixelRatio);
  const canvas = Object.assign(document.createElement("canvas"), { width: side, height: side });
  const brush = canvas.getContext("2d");
  for (const style of names.map((name) => styles[name])) {
    if (style?.kind === "stamp") {
      brush?.drawImage(theme.sprite(style, 0.94 * side), 0, 0);
    } else if (style?.kind === "pen" && brush) {
      brush.moveTo(0, side / 2);
      brush.lineTo(side, side / 2);
      theme.stroke(brush, style, 1.5 * side);
    }
  }
  return canvas;
}
