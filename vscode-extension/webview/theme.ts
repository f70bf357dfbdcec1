import type { Paint, Pen, Stamp } from "../src/lattice/protocol";

/** The server's styles in the colours of the editor's theme. Make a new one if that changes. */
export class Theme {
  readonly font = variable("vscode-editor-font-family") || "monospace";
  readonly focus = variable("vscode-focusBorder");
  private readonly isHighContrast = document.body.classList.contains("vscode-high-contrast");
  private readonly mixed = new Map<string, Uint8ClampedArray>();
  private readonly mixer = context(new OffscreenCanvas(1, 1), { willReadFrequently: true });
  private readonly sprites = new Map<Stamp, OffscreenCanvas>();

  /** Red, green, blue and alpha. */
  channels({ colour, strength }: Paint): Uint8ClampedArray {
    const key = `${colour} ${strength}`;
    let channels = this.mixed.get(key);
    if (!channels) {
      for (const [name, alpha] of [
        ["paper", 1],
        [colour, this.isHighContrast && strength > STRONGEST_TINT ? (strength + 2) / 3 : strength],
      ] as const) {
        this.mixer.globalAlpha = alpha;
        this.mixer.fillStyle = variable(name);
        this.mixer.fillRect(0, 0, 1, 1);
      }
      this.mixed.set(key, (channels = this.mixer.getImageData(0, 0, 1, 1).data));
    }
    return channels;
  }

  colour(paint: Paint): string {
    return `rgb(${this.channels(paint).slice(0, 3).join(" ")})`;
  }

  /** The stamp, drawn once for a cell of this many pixels. It is centred in the image. */
  sprite(stamp: Stamp, pixels: number): OffscreenCanvas {
    const side = Math.ceil(pixels * SPRITE_CELLS);
    const known = this.sprites.get(stamp);
    if (known?.width === side) return known;
    const sprite = new OffscreenCanvas(side, side);
    const brush = context(sprite);
    brush.setTransform(pixels, 0, 0, pixels, side / 2, side / 2);
    for (const { path, fill, stroke, width, dashes } of stamp.shapes) {
      const outline = new Path2D(path);
      if (fill) {
        brush.fillStyle = this.colour(fill);
        brush.fill(outline);
      }
      if (stroke) {
        brush.strokeStyle = this.colour(stroke);
        brush.lineWidth = Math.max(width, 1 / pixels);
        brush.setLineDash(dashes);
        brush.stroke(outline);
      }
    }
    this.sprites.set(stamp, sprite);
    return sprite;
  }

  /** Draws the brush's path, as it would look on cells of this many pixels. */
  stroke(brush: CanvasRenderingContext2D, pen: Pen, pixels: number): void {
    brush.strokeStyle = this.colour(pen.paint);
    brush.lineWidth = pen.width * pixels;
    brush.setLineDash(pen.dashes.map((dash) => dash * pixels));
    brush.stroke();
    brush.setLineDash([]);
  }
}

// Paler paints lie behind text. Stronger ones are lines and textures, which must stand out.
const STRONGEST_TINT = 0.3;
// Badges and outlines reach a little beyond their cell.
const SPRITE_CELLS = 1.06;

function variable(name: string): string {
  return getComputedStyle(document.body).getPropertyValue(`--${name}`).trim();
}

export function context(
  canvas: OffscreenCanvas,
  options?: object,
): OffscreenCanvasRenderingContext2D {
  const found = canvas.getContext("2d", options);
  if (!found) throw new Error("this window cannot draw");
  return found;
}
