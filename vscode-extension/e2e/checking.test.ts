import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import * as path from "node:path";
import { after, before, test } from "node:test";

import { type Editor, eventually } from "./editor";
import { VSCode } from "./harness";
import { LatticeView } from "./latticeView";

const PAIR = "let a = init(l0) in\nlet b = init(l2) in\nlet m = measure[Z,Z](a, b) in\n()\n";
const PATH_GRAPH = "l0 l1 l2\nl0 l1\nl1 l2\n";
const CX = `arch grid(2, 2)
// Applies CX to *t*.
[lc,lt,la]
def cx(c: qbit(lc), t: qbit(lt)) {
    let aux = init(la) in
    let p = measure[X,X](aux, t) in
    let q = measure[Z,Z](c, aux) in
    free aux
}

let a = init(l0) in
let b = init(l3) in
cx[l0,l3,l1](a, b)
`;

const vscode = new VSCode();
let editor: Editor;

before(async () => {
  editor = await vscode.start({
    files: {
      "blocked.qls": readFileSync("walkthrough/blocked.qls", "utf8"),
      "cx.qls": CX,
      "named.qls": `arch "chip.md"\n${PAIR}`,
      "chip.md": PATH_GRAPH,
      "plain.qls": PAIR,
      // Python must not import these in place of its own and the bundled ones.
      "random.py": "raise SystemExit('imported from the workspace')",
      "pygls/__init__.py": "raise SystemExit('imported from the workspace')",
      ".vscode/settings.json": JSON.stringify({ "qls.arch": "3x1" }),
    },
  });
});
after(() => vscode.stop());

test("a blocked merge has a squiggle, which goes when the blocker is moved", async () => {
  await editor.open("blocked.qls");
  await editor.expectSquiggles(1);
  await editor.expectStatus(/^unsafe · .*3.*2/);
  await editor.lens("Show lattice").waitFor(); // Its arrival would move the line from the mouse.
  const hover = await editor.hover(8, "measure", /unreachable-merge[^]*\[a\][^]*Quick Fix/);
  assert.match(hover, /`[cd]` blocks/);
  await editor.screenshotHover("squiggle");

  await editor.retype(6, "l4", "l3");
  await editor.expectSquiggles(0);
  await editor.expectStatus(/^safe/);
  assert.match(vscode.log(), /Using Python 3\.\d+\.\d+ at /);
});

test("hovers give a qubit's type and a function's effect", async () => {
  await editor.open("cx.qls");
  await editor.hover(13, "a, b", /qbit\(l0\)/);
  await editor.hover(4, "cx", /alloc\(la\);\s+la ~ lt;\s+lc ~ la;\s+free\(la\)/);
  await editor.hover(4, "cx", /^Applies CX to \*t\*\./);
  await editor.screenshotHover("hover");
});

test("an unsaved change to a graph file rechecks its program", async () => {
  await editor.open("named.qls");
  await editor.expectStatus(/^safe · .*chip\.md/);
  await editor.statusItem.click();
  await editor.retype(3, "l2", "l9");
  await editor.expectSquiggles(1);
  await editor.page.getByRole("tab", { name: "named.qls" }).click();
  await editor.expectStatus(/^unchecked · faulty graph/);
});

test("the setting gives a graph, until graph.txt appears", async () => {
  await editor.open("plain.qls");
  await editor.expectStatus(/^safe/);
  writeFileSync(path.join(editor.workspace, "graph.txt"), "l0 l1 l2\nl0 l1\n");
  await editor.expectStatus(/^unsafe · .*graph\.txt/);
});

test("a crashed server comes back, and is told of unsaved graphs", async () => {
  const [crashed] = await vscode.serverPids();
  assert.ok(crashed);
  process.kill(crashed, "SIGKILL");
  await expectOneServerOtherThan(crashed);
  await editor.page.getByRole("tab", { name: "named.qls" }).click();
  await editor.expectStatus(/^unchecked · faulty graph/);
});

test("the restart command replaces the server", async () => {
  const [old] = await vscode.serverPids();
  await editor.run("Q_LS: Restart Server");
  await expectOneServerOtherThan(old);
  await editor.expectStatus(/^unchecked · faulty graph/);
});

test("the walkthrough opens an example with a squiggle, and the view beside it", async () => {
  await editor.run("Welcome: Open Walkthrough");
  await editor.pick("Get started with Q_LS");
  await editor.page.getByRole("button", { name: "Open an Example", exact: true }).click();
  await editor.expectStatus(/^unsafe/);
  await editor.expectSquiggles(1);
  await editor.page.getByText("See the chip", { exact: true }).click();
  await editor.page.locator(".getting-started-step").getByText("Show Lattice").first().click();
  await new LatticeView(editor).expect("caption", /Line 8: measure[^]*No free route/);
  await editor.expectSquiggles(1);
  await editor.expectCursorLine(8);
  assert.equal(await editor.page.locator('.tab[data-resource-name="Untitled-1"]').count(), 1);
  await editor.screenshot("walkthrough");
});

function expectOneServerOtherThan(old: number | undefined): Promise<void> {
  return eventually(async () => {
    const pids = await vscode.serverPids();
    assert.equal(pids.length, 1);
    assert.notEqual(pids[0], old);
  });
}
