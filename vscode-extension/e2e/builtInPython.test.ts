import assert from "node:assert/strict";
import { readFileSync, symlinkSync, writeFileSync } from "node:fs";
import * as path from "node:path";
import { after, before, test } from "node:test";

import { type Editor, eventually, matches } from "./editor";
import { VSCode } from "./harness";
import { LatticeView } from "./latticeView";

const PAIR = "let a = init(l0) in\nlet b = init(l2) in\nlet m = measure[Z,Z](a, b) in\nm\n";
const JOINED = "l0 l1 l2\nl0 l1\nl1 l2\n";

const vscode = new VSCode();
let editor: Editor;

before(async () => {
  editor = await vscode.start({
    withoutPython: true,
    untrusted: true,
    folder: "inside",
    files: {
      "chip.txt": JOINED,
      "inside/blocked.qls": readFileSync("walkthrough/blocked.qls", "utf8"),
      "inside/graph.txt": "l0 l1 l2\nl0 l1\n",
      "inside/pair.qls": PAIR,
      "inside/linked.qls": `arch "link.txt"\n${PAIR}`,
    },
  });
  symlinkSync("../chip.txt", path.join(editor.workspace, "inside", "link.txt"));
});
after(() => vscode.stop());

test("with no Python, there are the squiggle, the hover, the view and a fix", async () => {
  await editor.open("blocked.qls");
  await editor.expectSquiggles(1);
  await editor.expectStatus(/^unsafe · .* · built-in Python$/);
  await editor.lens("Show lattice").waitFor();
  await editor.hover(8, "measure", /unreachable-merge[^]*\[a\]/);
  const view = new LatticeView(editor);
  await editor.clickLens(editor.lens("Show lattice"), view.tab);
  await view.expect("caption", /Line 8: measure[^]*No free route/);
  await editor.statusItem.hover();
  await editor.page.getByText(/Pyodide\. Install Python 3\.11/).waitFor();
  await editor.screenshot("built-in-python");
  await view.close();

  await editor.click(8, "measure");
  await editor.quickFix(/^Allocate|^Move/);
  await editor.expectStatus(/^safe/);
  assert.deepEqual(await vscode.serverPids(), []);
});

test("a change to a graph file is noticed, and Run uses it with the unsaved text", async () => {
  await editor.open("pair.qls");
  await editor.expectStatus(/^unsafe · graph\.txt/);
  writeFileSync(path.join(editor.workspace, "inside", "graph.txt"), JOINED);
  await editor.expectStatus(/^safe/);
  await editor.click(3, "let");
  await editor.page.keyboard.press("Home");
  await editor.type("X(a); ");
  await editor.runFromLens();
  await eventually(() => matches(editor.page.locator(".part.panel .view-line"), /true.*100/));
  await editor.screenshot("built-in-run");
});

test("a link out of the workspace is followed only once it is trusted", async () => {
  await editor.open("linked.qls");
  await editor.expectStatus(/^unchecked/);
  await editor.hover(1, "link", /not trusted/);
  await editor.trustWorkspace();
  await editor.open("linked.qls");
  await editor.expectStatus(/^safe · link\.txt/);
  assert.doesNotMatch(vscode.log(), /\[error\]/);
});
