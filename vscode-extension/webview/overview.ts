import type { Layer, Stamp } from "../src/lattice/protocol";
import type { Chip } from "./chip";
import { type Theme, context } from "./theme";

const SIDE_PIXELS = 1024;
const TEXTURE_PIXELS = 50;
/** The part of a cell's texture that repeats without a seam. */
const TEXTURE_PERIOD = 0.84;

/** The whole chip from afar, as one image: a plain square for each cell. */
export function drawOverview(chip: Chip, layers: Layer[], theme: Theme): OffscreenCanvas {
  const [columns, rows] = [Math.ceil(chip.geometry.width), Math.ceil(chip.geometry.height)];
  const cell = Math.max(1, Math.floor(SIDE_PIXELS / Math.max(columns, rows)));
  const [width, height] = [columns * cell, rows * cell];
  const overview = context(new OffscreenCanvas(width, height));
  for (const { style: name, locations } of layers) {
    const style = chip.geometry.styles[name];
    if (style?.kind !== "stamp" || !style.dot) continue;
    const image = new ImageData(columns, rows);
    const pixels = new Uint32Array(image.data.buffer);
    const [colour = 0] = new Uint32Array(theme.channels(style.dot).buffer);
    for (const one of locations ?? chip.all) {
      pixels[Math.round(chip.y(one)) * columns + Math.round(chip.x(one))] = colour;
    }
    const dots = context(new OffscreenCanvas(columns, rows));
    dots.putImageData(image, 0, 0);
    const layer = style.texture ? context(new OffscreenCanvas(width, height)) : overview;
    layer.imageSmoothingEnabled = false;
    layer.drawImage(dots.canvas, 0, 0, width, height);
    if (!style.texture) continue;
    layer.globalCompositeOperation = "source-atop";
    layer.fillStyle = layer.createPattern(tile(style.texture, theme), "repeat") ?? "transparent";
    layer.fillRect(0, 0, width, height);
    overview.drawImage(layer.canvas, 0, 0);
  }
  return overview.canvas;
}

function tile(texture: Stamp, theme: Theme): OffscreenCanvas {
  const sprite = theme.sprite(texture, TEXTURE_PIXELS);
  const side = Math.round(TEXTURE_PIXELS * TEXTURE_PERIOD);
  const brush = context(new OffscreenCanvas(side, side));
  brush.drawImage(sprite, (side - sprite.width) / 2, (side - sprite.width) / 2);
  return brush.canvas;
}
