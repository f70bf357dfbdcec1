import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { after, before, test } from "node:test";

import { type Editor, eventually, matches } from "./editor";
import { VSCode } from "./harness";

const nested = (depth: number) =>
  `arch grid(1, 1)\n${"if true {\n".repeat(depth)}()${"}".repeat(depth)}`;

const vscode = new VSCode();
let editor: Editor;

before(async () => {
  editor = await vscode.start({
    // As on vscode.dev, the extension then runs in a web worker, and its files are not `file:`.
    settings: { "remote.extensionKind": { "qls.qls": ["web"] } },
    files: {
      "blocked.qls": readFileSync("walkthrough/blocked.qls", "utf8"),
      "deep.qls": nested(490),
      "deeper.qls": nested(600),
      "chips/pair.txt": "l0 l1\nl0 l1\n",
      "coin.qls": 'arch "chips/pair.txt"\nlet q = init(l0) in\nX(q);\nlet m = measure[Z](q) in\nm\n',
    },
  });
});
after(() => vscode.stop());

test("in the browser, unopened files are checked, and a code opens its explanation", async () => {
  await editor.run("View: Focus Problems");
  const problems = editor.page.locator(".markers-panel .monaco-list-row");
  await eventually(() => matches(problems, /blocked\.qls[^]*no free route/));
  await problems.getByText("unreachable-merge", { exact: true }).click();
  await editor.expectText(/# error: unreachable-merge/);
  await editor.run("View: Toggle Panel Visibility");
});

test("there are the squiggle and the hover", async () => {
  await editor.open("blocked.qls");
  await editor.expectSquiggles(1);
  await editor.expectStatus(/^unsafe · .* · built-in Python$/);
  await editor.lens("Show lattice").waitFor();
  await editor.hover(8, "measure", /unreachable-merge[^]*\[a\]/);
  await editor.screenshot("browser");
  await editor.retype(6, "l4", "l3");
  await editor.expectSquiggles(0);
  assert.ok(editor.page.workers().some((worker) => worker.url().startsWith("blob:")));
  assert.deepEqual(await vscode.serverPids(), []);
});

test("a graph file is read through the editor, by the check and by Run", async () => {
  await editor.open("coin.qls");
  await editor.expectStatus(/^safe · .*pair\.txt/);
  await editor.runFromLens();
  await eventually(() => matches(editor.page.locator(".part.panel .view-line"), /true.*100/));
});

test("the browser's small stack holds the deepest nesting that is allowed", async () => {
  await editor.open("deeper.qls");
  await editor.expectStatus(/^unchecked · no graph/);
  await editor.open("deep.qls");
  await editor.expectStatus(/^safe/);
});
