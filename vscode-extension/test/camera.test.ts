import assert from "node:assert/strict";
import { test } from "node:test";

import { Camera } from "../webview/camera";
import { type Box, Chip } from "../webview/chip";

function grid(width: number, height: number) {
  const plain = { number: 1, centres: null, names: null, edges: [], styles: {} };
  const chip = new Chip({ ...plain, width, height });
  return { chip, camera: Object.assign(new Camera(chip.bounds), { width: 600, height: 400 }) };
}

function sees({ sight }: Camera, box: Box): boolean {
  const across = sight.left <= box.left + 1e-9 && box.right <= sight.right + 1e-9;
  return across && sight.top <= box.top + 1e-9 && box.bottom <= sight.bottom + 1e-9;
}

test("a small chip is shown whole, and a large one around the operation", () => {
  const small = grid(8, 8);
  small.camera.frame(small.chip.around([0]));
  assert.ok(sees(small.camera, small.chip.bounds));

  const { chip, camera } = grid(256, 256);
  camera.frame(undefined);
  assert.ok(sees(camera, chip.bounds));
  for (const focus of [[30000, 30002], [65535], [0, 65535]]) {
    camera.frame(chip.around(focus));
    assert.ok(sees(camera, chip.around(focus)));
    assert.equal(camera.scale > 28, !focus.includes(0));
  }
});

test("the user's zoom lasts, unless the operation does not fit", () => {
  const { chip, camera } = grid(256, 256);
  camera.frame(undefined);
  camera.zoom(100);
  const { scale } = camera;
  camera.frame(chip.around([5]));
  assert.ok(sees(camera, chip.around([5])));
  assert.equal(camera.scale, scale);
  camera.frame(chip.around([5, 60000]));
  assert.ok(sees(camera, chip.around([5, 60000])));
});

test("zooming keeps the cell under the pointer, and panning keeps the chip in sight", () => {
  const { chip, camera } = grid(20, 20);
  camera.frame(undefined);
  const under = chip.at(...camera.toChip(200, 100));
  assert.notEqual(under, undefined);
  camera.zoom(3, 200, 100);
  assert.equal(chip.at(...camera.toChip(200, 100)), under);
  camera.pan(1e6, 1e6);
  assert.ok(sees(camera, chip.around([0])));
});

test("arrow keys go to the next cell, and stop at the edge", () => {
  const { chip } = grid(3, 2);
  const moves = [chip.towards(1, 0, 1), chip.towards(1, 1, 0), chip.towards(1, 0, -1)];
  assert.deepEqual(moves, [4, 2, 1]);
});
