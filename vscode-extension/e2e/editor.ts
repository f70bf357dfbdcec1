// What a user does and sees in a VS Code window.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import * as path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";

import type { Locator, Page } from "playwright-core";

export class Editor {
  readonly squiggles: Locator;
  readonly hoverCard: Locator;
  readonly statusItem: Locator;

  constructor(
    readonly page: Page,
    readonly workspace: string,
  ) {
    this.squiggles = page.locator(`${CODE} .squiggly-error`);
    this.hoverCard = page.locator(".monaco-editor .monaco-hover:visible");
    this.statusItem = page.locator('[id="qls.qls.verdict"]');
  }

  /** Opens a file at the top of the workspace, in the first group of editors. */
  async open(name: string): Promise<void> {
    await this.openAnyhow(name);
    await this.page.locator(`${CODE}[data-uri$="/${name}"] .view-line`).first().waitFor();
  }

  /** The same, in whichever kind of editor the file gets. */
  async openAnyhow(name: string): Promise<void> {
    await this.dismissHover();
    const tab = this.page.locator(".tab.active").first();
    if (await tab.isVisible()) await tab.click();
    const explorer = this.page.locator(".explorer-folders-view");
    await explorer.getByRole("treeitem", { name, exact: true }).dblclick();
  }

  /** Runs a command from the palette. */
  async run(title: string): Promise<void> {
    await eventually(async () => {
      await this.page.keyboard.press("F1");
      await this.page.locator(".quick-input-box input").fill(`>${title}`, BRIEFLY);
      const rows = this.page.locator(".quick-input-list .monaco-list-row");
      await rows.filter({ hasText: title }).first().click(BRIEFLY);
    });
  }

  async trustWorkspace(): Promise<void> {
    await this.run("Workspaces: Manage Workspace Trust");
    await this.page
      .getByRole("button", { name: /^Trust\b/ })
      .first()
      .click();
    await this.page.getByText("You trust this folder").waitFor();
  }

  /** Chooses from the list that a command has opened. */
  async pick(label: string): Promise<void> {
    const item = this.page.locator(".quick-input-list").getByText(label, { exact: true }).first();
    await eventually(async () => {
      const input = this.page.locator(".quick-input-box input");
      assert.doesNotMatch(await input.inputValue(), /^>/); // The palette has yet to give way.
      await input.fill(label);
      await item.click(BRIEFLY);
    });
  }

  /** Rests the mouse on `text` in a line, counted from 1, until the hover matches. */
  async hover(line: number, text: string, expected: RegExp): Promise<string> {
    return eventually(async () => {
      await this.dismissHover();
      const { x, y } = await this.pointAt(line, text);
      await this.page.mouse.move(x - 2, y);
      await this.page.mouse.move(x, y, { steps: 3 });
      return eventually(() => matches(this.hoverCard, expected), BRIEFLY.timeout);
    });
  }

  /** Puts the cursor in `text` in a line. */
  async click(line: number, text: string, clickCount = 1): Promise<void> {
    // A code lens that arrives meanwhile moves the lines.
    await eventually(async () => {
      await this.dismissHover();
      const { x, y } = await this.pointAt(line, text);
      await this.page.mouse.click(x, y, { clickCount });
      await this.expectCursorLine(line, BRIEFLY.timeout);
    });
  }

  /** Selects a word and types over it. */
  async retype(line: number, word: string, replacement: string): Promise<void> {
    await this.click(line, word, 2);
    await this.page.keyboard.type(replacement);
  }

  /** Presses each key in turn, as a person would: with time for suggestions to come up. */
  async type(text: string): Promise<void> {
    await this.page.keyboard.type(text, { delay: KEY_PAUSE_MS });
  }

  /** Saves the open file, and waits until it holds this text. */
  async expectSaved(name: string, expected: string): Promise<void> {
    await this.page.keyboard.press("Control+s");
    const file = path.join(this.workspace, name);
    await eventually(() => assert.equal(readFileSync(file, "utf8"), expected));
  }

  /** Types a text that ends in a word, and waits until the list of completions shows `label`. */
  async typeUntilOffered(text: string, label: string): Promise<void> {
    const labels = this.page.locator(".suggest-widget.visible .label-name");
    await this.type(text.slice(0, -1));
    await eventually(async () => {
      await this.type(text.slice(-1));
      try {
        await eventually(() => matches(labels, new RegExp(`^${label}$`, "m")), BRIEFLY.timeout);
      } catch (error) {
        // VS Code does not ask about keys that come while it waits for a slow answer.
        await this.page.keyboard.press("Backspace");
        throw error;
      }
    });
  }

  async expectSquiggles(count: number): Promise<void> {
    await eventually(async () => assert.equal(await this.squiggles.count(), count));
  }

  async expectStatus(expected: RegExp): Promise<void> {
    await eventually(() => matches(this.statusItem, expected));
  }

  /** Applies the first quick fix with this title that the cursor's place offers. */
  async quickFix(title: RegExp): Promise<void> {
    const action = this.page.locator(".action-widget .monaco-list-row").filter({ hasText: title });
    await eventually(async () => {
      await this.page.keyboard.press("Escape");
      await this.page.keyboard.press("Control+.");
      await action.first().waitFor({ timeout: 4 * BRIEFLY.timeout });
    });
    // The menu ignores the mouse until it has moved.
    await action.first().hover({ force: true });
    await action.first().click();
  }

  lens(title: string | RegExp): Locator {
    return this.page.locator(`${CODE} .codelens-decoration > *`).filter({ hasText: title });
  }

  /** Clicks until `effect` shows, since a click on a lens just after start-up can be lost. */
  async clickLens(lens: Locator, effect: Locator): Promise<void> {
    await eventually(async () => {
      await lens.and(this.page.getByRole("button")).click();
      await effect.first().waitFor({ timeout: PATIENCE_MS / 4 });
    });
  }

  async runFromLens(): Promise<void> {
    await this.clickLens(this.lens(/^Run$/), this.page.locator(".part.panel .view-line"));
  }

  async expectText(expected: RegExp): Promise<void> {
    await eventually(() => matches(this.page.locator(`${CODE} .view-line`), expected));
  }

  async expectCursorLine(line: number, ms = PATIENCE_MS): Promise<void> {
    const number = this.page.locator(`${CODE} .active-line-number`);
    await eventually(() => matches(number, new RegExp(`^${line}$`)), ms);
  }

  /** Saves a picture under out/screenshots. */
  async screenshot(name: string, clip?: Box): Promise<void> {
    await this.page.screenshot({ path: `out/screenshots/${name}.png`, clip });
  }

  /** Saves a picture of the editor's tab and text, with the hover. */
  async screenshotHover(name: string): Promise<void> {
    const group = await this.page.locator(".editor-group-container.active").boundingBox();
    const card = await this.hoverCard.boundingBox();
    assert.ok(group && card);
    const margin = 16;
    const width = Math.min(card.x + card.width + margin - group.x, group.width);
    const lines = await this.page.locator(`${CODE} .view-line`).all();
    const boxes = [card, ...(await Promise.all(lines.map((line) => line.boundingBox())))];
    const bottom = Math.max(...boxes.map((box) => (box ? box.y + box.height : 0)));
    await this.screenshot(name, { ...group, width, height: bottom + margin - group.y });
  }

  private async dismissHover(): Promise<void> {
    await this.page.mouse.move(0, 0);
    await this.page.keyboard.press("Escape");
  }

  /** The middle of the first character of `text`. */
  private pointAt(line: number, text: string): Promise<{ x: number; y: number }> {
    return this.page
      .locator(CODE)
      .first()
      .evaluate(
        (editor, [line, text]) => {
          const top = [...editor.querySelectorAll(".line-numbers")].find(
            (number) => number.textContent === String(line),
          )?.parentElement?.style.top;
          const row = [...editor.querySelectorAll<HTMLElement>(".view-line")].find(
            (each) => each.style.top === top,
          );
          let offset = row?.textContent?.replaceAll("\u00a0", " ").indexOf(text) ?? -1;
          if (!row || offset < 0) throw new Error(`line ${line} does not show ${text}`);
          const walker = document.createTreeWalker(row, NodeFilter.SHOW_TEXT);
          let node = walker.nextNode() as Text;
          for (; offset >= node.length; node = walker.nextNode() as Text) offset -= node.length;
          const range = new Range();
          range.setStart(node, offset);
          range.setEnd(node, offset + 1);
          const { x, y, width, height } = range.getBoundingClientRect();
          return { x: x + width / 2, y: y + height / 2 };
        },
        [line, text] as const,
      );
  }
}

export const PATIENCE_MS = 90_000;
const KEY_PAUSE_MS = 120; // a hundred words a minute
const BRIEFLY = { timeout: 5_000 };
// No test shows two text editors at once.
const CODE = ".editor-instance .monaco-editor";

type Box = { x: number; y: number; width: number; height: number };

export async function matches(locator: Locator, expected: RegExp): Promise<string> {
  const text = (await locator.allInnerTexts()).join("\n").replaceAll("\u00a0", " ").trim();
  assert.match(text, expected);
  return text;
}

/** Tries until `attempt` stops throwing, so that no test depends on the machine's speed. */
export async function eventually<T>(attempt: () => T | Promise<T>, ms = PATIENCE_MS): Promise<T> {
  const deadline = Date.now() + ms;
  for (;;) {
    try {
      return await attempt();
    } catch (error) {
      if (Date.now() > deadline) throw error;
      await sleep(200);
    }
  }
}
