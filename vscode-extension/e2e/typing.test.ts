import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { after, before, test } from "node:test";

import type { Editor } from "./editor";
import { VSCode } from "./harness";

const TUTORIAL = readFileSync("../docs/tutorial.md", "utf8");
const PROGRAMS = [...TUTORIAL.matchAll(/^```qls\n([^]*?)^```/gm)].map(([, text = ""]) => text);
const VERDICTS = ["safe", "unsafe", "error", "safe", "unsafe", "safe", "unsafe", "unsafe"];
const PAIR = "arch grid(3, 1);\nlet a = init(l0) in\nlet again = init(l2) in\n";

const vscode = new VSCode();
let editor: Editor;

before(async () => {
  editor = await vscode.start({
    files: {
      ...Object.fromEntries(PROGRAMS.map((_, index) => [`tutorial${index}.qls`, ""])),
      "blocked.qls": readFileSync("walkthrough/blocked.qls", "utf8"),
      "enter.qls": PAIR,
      "tab.qls": PAIR,
    },
  });
});
after(() => vscode.stop());

test("Enter starts a new line, unless a completion was chosen", async () => {
  await openAtEnd("enter.qls");
  for (const [keys, offered] of [
    ["let m = measure[Z](a) in", "in"],
    ["free a", "again"],
  ] as const) {
    await editor.typeUntilOffered(keys, offered);
    await editor.type("\n");
  }
  await editor.typeUntilOffered("; free ag", "again");
  await editor.page.keyboard.press("ArrowDown");
  await editor.type("\n");
  await editor.expectSaved("enter.qls", `${PAIR}let m = measure[Z](a) in\nfree a\n; free again`);
});

test("Tab takes a snippet that fits what is already there", async () => {
  await openAtEnd("tab.qls");
  for (const keys of ["let parity = mer", "\nmer"]) {
    await editor.typeUntilOffered(keys, "merge");
    await editor.screenshot("snippet");
    await editor.page.keyboard.press("Tab");
    await editor.page.keyboard.press("Escape");
    await editor.page.keyboard.press("End");
  }
  const merge = "measure[Z,Z](a, again) in";
  await editor.expectSaved("tab.qls", `${PAIR}let parity = ${merge}\nlet m = ${merge}`);
});

test("the tutorial comes out as it is typed, key by key", async () => {
  assert.equal(PROGRAMS.length, VERDICTS.length);
  for (const [index, program] of PROGRAMS.entries()) {
    await openAtEnd(`tutorial${index}.qls`);
    // The editor indents, and closes a block as it is opened, so one steps over that brace.
    const [first = "", ...rest] = program.replace(/^ +/gm, "").split("\n}");
    await editor.type(first);
    for (const keys of rest) {
      await editor.page.keyboard.press("Control+End");
      await editor.type(keys);
    }
    await editor.expectSaved(`tutorial${index}.qls`, program);
    await editor.expectStatus(new RegExp(`^${VERDICTS[index]} · grid`));
  }
});

test("a rename changes the declaration and the use", async () => {
  await editor.open("blocked.qls");
  await editor.expectStatus(/^unsafe/);
  await editor.click(8, "a, b");
  await editor.page.keyboard.press("F2");
  const input = editor.page.locator(".rename-input:visible");
  await input.fill("alice");
  await input.press("Enter");
  await editor.expectText(/let alice = init\(l0\)/);
  await editor.expectText(/measure\[Z,Z\]\(alice, b\)/);
  await editor.expectStatus(/^unsafe/);
});

/** It waits for a verdict, since there are no completions to get in the way before that. */
async function openAtEnd(name: string): Promise<void> {
  await editor.open(name);
  await editor.expectStatus(/ · (no graph|grid)/);
  await editor.page.keyboard.press("Control+End");
}
