// What a user does and sees in the lattice view.
import assert from "node:assert/strict";

import type { FrameLocator, Locator } from "playwright-core";

import { type Editor, eventually, matches } from "./editor";

export class LatticeView {
  readonly frame: FrameLocator;
  readonly chip: Locator;
  readonly tab: Locator;

  constructor(private readonly editor: Editor) {
    // The walkthrough has a webview too, which belongs to no extension.
    const outer = editor.page.frameLocator('iframe.webview.ready[src*="extensionId=qls.qls"]');
    this.frame = outer.frameLocator("#active-frame");
    this.chip = this.frame.locator("#chip");
    this.tab = editor.page.getByRole("tab", { name: /^Lattice/ });
  }

  async expect(part: "caption" | "legend" | "readout" | "clock" | "instructions", expected: RegExp): Promise<void> {
    await eventually(() => matches(this.frame.locator(`#${part}`), expected));
  }

  async press(button: string | RegExp): Promise<void> {
    await this.frame.getByRole("button", { name: button }).click();
  }

  async close(): Promise<void> {
    await this.tab.click({ button: "middle" });
    await this.tab.waitFor({ state: "detached" });
  }

  /** Waits until the chip has, or lacks, one of the theme's colours at full strength. */
  async expectColour(name: string, isShown = true): Promise<void> {
    await eventually(async () =>
      assert.equal((await this.findColour(name)) !== undefined, isShown),
    );
  }

  /** The middle of all that has the colour, from the chip's top left. */
  findColour(name: string): Promise<{ x: number; y: number } | undefined> {
    return this.chip.evaluate((canvas: HTMLCanvasElement, name) => {
      const { width, height } = canvas;
      const colour = getComputedStyle(canvas).getPropertyValue(`--${name}`).trim();
      const [red, green, blue] = [1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16));
      const pixels = canvas.getContext("2d")?.getImageData(0, 0, width, height).data ?? [];
      let [count, x, y] = [0, 0, 0];
      for (let at = 0; at < pixels.length; at += 4) {
        if (pixels[at] !== red || pixels[at + 1] !== green || pixels[at + 2] !== blue) continue;
        [count, x, y] = [count + 1, x + ((at / 4) % width), y + Math.floor(at / 4 / width)];
      }
      const scale = count * devicePixelRatio;
      return count > 0 ? { x: x / scale, y: y / scale } : undefined;
    }, name);
  }

  /** Saves a picture of the code and the view. */
  async screenshot(name: string): Promise<void> {
    await this.editor.page.mouse.move(0, 0);
    const clip = await this.editor.page.locator(".part.editor").boundingBox();
    await this.editor.screenshot(name, clip ?? undefined);
  }
}
