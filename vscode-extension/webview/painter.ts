import type { Layer, Lettering, Pen, Stamp } from "../src/lattice/protocol";
import type { Camera } from "./camera";
import type { Box, Chip } from "./chip";
import { drawOverview } from "./overview";
import type { Theme } from "./theme";

// From further away than this, a large chip is one image.
const SMALLEST_DETAILED = 14;
const MOST_CELLS_ALWAYS_DETAILED = 2500;
const SMALLEST_LETTERS = 6;

/** Draws one picture in one theme. A frame costs only what is in sight. */
export class Painter {
  private overview: OffscreenCanvas | undefined;

  constructor(
    private readonly chip: Chip,
    private readonly layers: Layer[],
    private readonly theme: Theme,
  ) {}

  paint(brush: CanvasRenderingContext2D, camera: Camera, focused: number | undefined): void {
    const { chip, theme } = this;
    const frame = new Frame(brush, chip, theme, camera);
    const isFar = camera.scale < SMALLEST_DETAILED && chip.all.length > MOST_CELLS_ALWAYS_DETAILED;
    if (isFar) frame.cover((this.overview ??= drawOverview(chip, this.layers, theme)));
    for (const { style: name, locations, texts, shift } of this.layers) {
      const style = chip.geometry.styles[name];
      if (style?.kind === "pen" && (locations || !isFar)) {
        frame.lines(style, locations ?? chip.geometry.edges, shift);
      } else if (style?.kind === "lettering") {
        frame.letters(style, locations ?? chip.all, texts);
      } else if (style?.kind === "stamp" && !isFar) {
        frame.stamps(style, locations ?? chip.all);
      } else if (style?.kind === "stamp" && style.landmark) {
        frame.stamps(style.landmark, locations ?? chip.all, SMALLEST_DETAILED);
      }
    }
    if (focused !== undefined) frame.ring(focused);
  }
}

/** One frame, in the screen's own pixels. */
class Frame {
  private readonly sight: Box;
  private readonly cell: number;

  constructor(
    private readonly brush: CanvasRenderingContext2D,
    private readonly chip: Chip,
    private readonly theme: Theme,
    camera: Camera,
  ) {
    this.sight = camera.sight;
    this.cell = camera.scale * devicePixelRatio;
  }

  cover(image: OffscreenCanvas): void {
    const { brush, cell, sight } = this;
    const { geometry } = this.chip;
    const [width, height] = [Math.ceil(geometry.width) * cell, Math.ceil(geometry.height) * cell];
    brush.imageSmoothingEnabled = width < image.width;
    const [left, top] = [(-0.5 - sight.left) * cell, (-0.5 - sight.top) * cell];
    brush.drawImage(image, left, top, width, height);
  }

  stamps(stamp: Stamp, locations: number[], leastScale = 0): void {
    const sprite = this.theme.sprite(stamp, Math.max(this.cell, leastScale * devicePixelRatio));
    const half = sprite.width / 2;
    for (const one of locations) {
      if (!this.sees(one, one)) continue;
      this.brush.drawImage(sprite, Math.round(this.x(one) - half), Math.round(this.y(one) - half));
    }
  }

  lines(pen: Pen, ends: number[], shift: number): void {
    const { brush } = this;
    brush.translate(shift * this.cell, shift * this.cell);
    brush.beginPath();
    let reached = -1;
    for (let index = 0; index < ends.length; index += 2) {
      const [from = 0, to = 0] = [ends[index], ends[index + 1]];
      if (!this.sees(from, to)) continue;
      if (from !== reached) brush.moveTo(this.x(from), this.y(from));
      brush.lineTo(this.x(to), this.y(to));
      reached = to;
    }
    brush.lineJoin = "round";
    brush.lineCap = pen.dashes.length > 0 ? "butt" : "round";
    this.theme.stroke(brush, pen, Math.max(this.cell, 2 * SMALLEST_DETAILED * devicePixelRatio));
    brush.resetTransform();
  }

  letters(style: Lettering, locations: number[], texts: string[] | null): void {
    const { brush, cell } = this;
    if (style.size * cell < SMALLEST_LETTERS * devicePixelRatio) return;
    const font = (size: number) => `${style.isBold ? "bold" : ""} ${size}px ${this.theme.font}`;
    brush.fillStyle = this.theme.colour(style.paint);
    brush.textAlign = style.isFlushLeft ? "left" : "center";
    const [size, room] = [style.size * cell, style.room * cell];
    brush.font = font(size);
    locations.forEach((one, index) => {
      if (!this.sees(one, one)) return;
      const text = abridged(texts?.[index] ?? this.chip.name(one), style.mostLetters);
      const shrink = Math.min(1, room / brush.measureText(text).width);
      const x = this.x(one) - (style.isFlushLeft ? room / 2 : 0);
      brush.setTransform(shrink, 0, 0, shrink, x, this.y(one) + style.drop * cell);
      brush.fillText(text, 0, 0.35 * size);
    });
    brush.resetTransform();
  }

  ring(location: number): void {
    const side = Math.max(this.cell, SMALLEST_DETAILED * devicePixelRatio);
    this.brush.strokeStyle = this.theme.focus;
    this.brush.lineWidth = 2 * devicePixelRatio;
    this.brush.strokeRect(this.x(location) - side / 2, this.y(location) - side / 2, side, side);
  }

  private x(location: number): number {
    return (this.chip.x(location) - this.sight.left) * this.cell;
  }

  private y(location: number): number {
    return (this.chip.y(location) - this.sight.top) * this.cell;
  }

  /** Whether anything from one cell to the other may be in sight. */
  private sees(from: number, to: number): boolean {
    const { chip, sight } = this;
    return (
      Math.max(chip.y(from), chip.y(to)) > sight.top - 1 &&
      Math.min(chip.y(from), chip.y(to)) < sight.bottom + 1 &&
      Math.max(chip.x(from), chip.x(to)) > sight.left - 1 &&
      Math.min(chip.x(from), chip.x(to)) < sight.right + 1
    );
  }
}

function abridged(text: string, most: number): string {
  const letters = [...text];
  return letters.length > most ? `${letters.slice(0, most - 1).join("")}…` : text;
}
