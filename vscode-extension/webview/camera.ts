import type { Box } from "./chip";

// Scales are in pixels to a cell.
const LARGEST = 200;
const LARGEST_FIT = 112;
/** Names are legible from here up. */
const LEGIBLE = 28;
const CLOSE_UP = 48;
const MARGIN = 8;

/** Which part of the chip is in sight. */
export class Camera {
  x = 0;
  y = 0;
  scale = 1;
  width = 1;
  height = 1;
  /** Once the user has panned or zoomed, the camera moves only to keep an operation in sight. */
  private isSteered = false;

  constructor(private readonly bounds: Box) {
    this.centreOn(bounds);
  }

  get sight(): Box {
    const [left, top] = this.toChip(0, 0);
    const [right, bottom] = this.toChip(this.width, this.height);
    return { left, top, right, bottom };
  }

  toChip(x: number, y: number): [number, number] {
    return [
      this.x + (x - this.width / 2) / this.scale,
      this.y + (y - this.height / 2) / this.scale,
    ];
  }

  /** Shows the whole chip if that is legible, and otherwise the part that matters. */
  frame(focus: Box | undefined): void {
    const whole = this.fitting(this.bounds);
    if (this.isSteered) {
      if (focus) this.reveal(focus);
    } else if (whole >= LEGIBLE || (!focus && this.scale <= Math.max(whole, 1))) {
      this.scale = whole;
      this.centreOn(this.bounds);
    } else if (focus) {
      const scale = Math.max(whole, Math.min(CLOSE_UP, this.fitting(grown(focus, 1.5))));
      if (scale === this.scale && this.sees(focus)) return;
      this.scale = scale;
      this.centreOn(focus);
    }
  }

  /** Moves no more than is needed to bring the box into sight. */
  reveal(box: Box): void {
    if (this.sees(box)) return;
    this.scale = Math.min(this.scale, this.fitting(box, LARGEST));
    const { left, top, right, bottom } = this.sight;
    this.x += Math.min(0, box.left - left) + Math.max(0, box.right - right);
    this.y += Math.min(0, box.top - top) + Math.max(0, box.bottom - bottom);
  }

  showWhole(): void {
    this.scale = this.fitting(this.bounds);
    this.isSteered = this.scale < LEGIBLE;
    this.centreOn(this.bounds);
  }

  /** By pixels. The chip cannot be pushed out of sight. */
  pan(across: number, down: number): void {
    const { left, top, right, bottom } = this.bounds;
    this.isSteered = true;
    this.x = clamp(this.x - across / this.scale, left, right);
    this.y = clamp(this.y - down / this.scale, top, bottom);
  }

  /** The point under the given pixel stays there. */
  zoom(factor: number, x = this.width / 2, y = this.height / 2): void {
    const before = this.toChip(x, y);
    this.scale = clamp(this.scale * factor, this.fitting(this.bounds) / 2, LARGEST);
    const after = this.toChip(x, y);
    this.pan((after[0] - before[0]) * this.scale, (after[1] - before[1]) * this.scale);
  }

  private sees({ left, top, right, bottom }: Box): boolean {
    const { sight } = this;
    return sight.left <= left && right <= sight.right && sight.top <= top && bottom <= sight.bottom;
  }

  private fitting({ left, top, right, bottom }: Box, largest = LARGEST_FIT): number {
    const room = (pixels: number) => Math.max(1, pixels - 2 * MARGIN);
    return Math.min(largest, room(this.width) / (right - left), room(this.height) / (bottom - top));
  }

  /** As nearly as it can without showing empty space beyond the chip's edge. */
  private centreOn(box: Box): void {
    const along = (middle: number, low: number, high: number, pixels: number) => {
      const half = Math.min((pixels / 2 - MARGIN) / this.scale, (high - low) / 2);
      return clamp(middle, low + half, high - half);
    };
    const { left, top, right, bottom } = this.bounds;
    this.x = along((box.left + box.right) / 2, left, right, this.width);
    this.y = along((box.top + box.bottom) / 2, top, bottom, this.height);
  }
}

function grown({ left, top, right, bottom }: Box, by: number): Box {
  return { left: left - by, top: top - by, right: right + by, bottom: bottom + by };
}

function clamp(value: number, low: number, high: number): number {
  return Math.max(low, Math.min(high, value));
}
