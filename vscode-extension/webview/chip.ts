import type { Geometry } from "../src/lattice/protocol";

export interface Box {
  left: number;
  top: number;
  right: number;
  bottom: number;
}

/** Where the locations are, in units of one cell. */
export class Chip {
  readonly all: number[];
  readonly bounds: Box;

  constructor(readonly geometry: Geometry) {
    const { centres, width, height } = geometry;
    this.all = Array.from({ length: centres?.length ?? width * height }, (_, index) => index);
    this.bounds = { left: -0.5, top: -0.5, right: width - 0.5, bottom: height - 0.5 };
  }

  x(location: number): number {
    return this.geometry.centres?.[location]?.[0] ?? location % this.geometry.width;
  }

  y(location: number): number {
    return this.geometry.centres?.[location]?.[1] ?? Math.floor(location / this.geometry.width);
  }

  name(location: number): string {
    return this.geometry.names?.[location] ?? `l${location}`;
  }

  /** The smallest box that holds these cells. */
  around(locations: number[]): Box {
    const box = { left: Infinity, top: Infinity, right: -Infinity, bottom: -Infinity };
    for (const location of locations) {
      box.left = Math.min(box.left, this.x(location) - 0.5);
      box.right = Math.max(box.right, this.x(location) + 0.5);
      box.top = Math.min(box.top, this.y(location) - 0.5);
      box.bottom = Math.max(box.bottom, this.y(location) + 0.5);
    }
    return box;
  }

  at(x: number, y: number): number | undefined {
    return this.all.find(
      (one) => Math.abs(this.x(one) - x) < 0.5 && Math.abs(this.y(one) - y) < 0.5,
    );
  }

  /** The next location in a direction: straight ahead if there is one near, or else the same. */
  towards(from: number, across: number, down: number): number {
    let [best, least] = [from, Infinity];
    for (const location of this.all) {
      const [x, y] = [this.x(location) - this.x(from), this.y(location) - this.y(from)];
      const ahead = x * across + y * down;
      const cost = ahead + 2 * Math.abs(x * down + y * across);
      if (ahead > 0 && cost < least) [best, least] = [location, cost];
    }
    return best;
  }
}
