import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { after, before, test } from "node:test";

import { type Editor, eventually } from "./editor";
import { VSCode } from "./harness";
import { LatticeView } from "./latticeView";

const CALLS = `arch grid(3, 2)
[lc,lt,la]
def cx(c: qbit(lc), t: qbit(lt)) {
    let aux = init(la) in
    let p = measure[X,X](aux, t) in
    let q = measure[Z,Z](c, aux) in
    free aux
}
let a = init(l0) in
let b = init(l2) in
cx[l0,l2,l1](a, b);
let wall = init(l4) in
let post = init(l1) in
cx[l0,l2,l3](a, b)
`;
const FACTORY = `arch "factory.txt" with boundaries

let data = init(l7) in
let q1 = init(l3) in
let q2 = init(l17) in
let aux = init(l24) in
let t = minit(l13) in
let q3 = init(l22) in
let q4 = init(l26) in
H(q2);
H(q4);

let m = measure[Z,Z](data, t) in
if m { S(data) };
free t
`;
const LARGE = `arch grid(256, 256)
${Array.from({ length: 256 }, (_, row) => `let w${row} = init(l${row * 256 + 128}) in`).join(" ")}
let a = init(l10300) in
let b = init(l50100) in
let m = measure[Z,Z](a, b) in
()
`;

const vscode = new VSCode();
let editor: Editor;
let view: LatticeView;

before(async () => {
  editor = await vscode.start({
    files: {
      "blocked.qls": readFileSync("walkthrough/blocked.qls", "utf8"),
      "calls.qls": CALLS,
      "factory.qls": FACTORY,
      "factory.txt": "rrrrrrr\nrrrXrrM\nrrrrrrr\nrrrrrrr\nrrrXrrr\n",
      "large.qls": LARGE,
      "named.qls": 'arch "named.txt"\nlet a = init(l0) in\n()\n',
      "named.txt": "l0 l1 l2\nl0 l1\nl1 l2\nl2 l0\n",
      "sides.lli": "DeclareLogicalQubitPatches 0,1\nMultiBodyMeasure 0:Z,1:Z\nHGate 0\n",
      "sides.layout.txt": "QrQ\n",
    },
  });
  view = new LatticeView(editor);
});
after(() => vscode.stop());

test("the view shows the blocker, and after the quick fix the route", async () => {
  await editor.open("blocked.qls");
  await editor.expectSquiggles(1);
  await editor.clickLens(editor.lens("Show lattice"), view.tab);
  await view.expect("caption", /Line 8: measure[^]*No free route[^]*c at l4 blocks the way/);
  await editor.expectCursorLine(8);
  await view.expect("legend", /blocker[^]*reachable from a/);
  await view.expectColour("red");
  await view.expectColour("green", false);
  await view.screenshot("blocker");

  await editor.click(8, "measure");
  await editor.quickFix(/Move/);
  await editor.expectStatus(/^safe/);
  await view.expect("caption", /Merges a at l\d and b at l\d through l\d/);
  await view.expectColour("green");
  await view.expectColour("red", false);
  await view.screenshot("route");
  await editor.run("File: Revert File");
});

test("it follows the cursor, and steps into and out of calls", async () => {
  await editor.open("calls.qls");
  await editor.click(10, "init");
  await view.expect("caption", /Line 10[^]*Allocates b at l2/);
  await view.press("Next operation");
  await view.expect("caption", /Line 11[^]*Calls cx on a at l0 and b at l2/);
  await view.press("Step into the call");
  await view.expect("caption", /Line 4[^]*Allocates aux at l1/);
  await editor.page.keyboard.press("n");
  await view.expect("caption", /Line 5[^]*aux at l1 and b at l2, which are neighbours/);
  await editor.expectCursorLine(5);
  await view.screenshot("call");

  await view.frame.getByRole("combobox", { name: "Call" }).selectOption({ index: 1 });
  await view.expect("caption", /Line 5[^]*No free route between aux at l3 and b at l2/);
  await view.press("Step out of the call");
  await view.expect("caption", /Line 14[^]*A merge inside this call fails/);
  await editor.click(9, "init");
  await view.expect("caption", /Line 9/);
  await view.press(/^Next failure/);
  await view.expect("caption", /Line 5[^]*No free route/);
});

test("a qubit leads to its allocation, by mouse and by keyboard", async () => {
  await editor.click(12, "init");
  await view.expect("caption", /Allocates wall at l4/);
  await view.expectColour("red", false);
  await view.chip.focus();
  await editor.page.keyboard.press("ArrowUp");
  await view.expect("readout", /^l4: wall, allocated qubit$/);
  await editor.page.keyboard.press("ArrowUp");
  await view.expect("readout", /^l1: free$/);
  await editor.page.keyboard.press("ArrowRight");
  await editor.page.keyboard.press("Enter");
  await editor.expectCursorLine(10);

  await view.chip.click({ position: await view.findColour("blue") });
  await editor.expectCursorLine(12);
});

test("it opens from a code lens, from the title bar and from the error", async () => {
  await view.close();
  await editor.lens("2 steps · 2 merges · 0 magic states · peak 3 qubits").waitFor();
  await editor.clickLens(editor.lens("Show lattice").first(), view.tab);
  await view.expect("caption", /Line 5[^]*No free route/);
  await view.frame.getByRole("combobox", { name: "Call" }).waitFor();

  await view.close();
  await editor.click(10, "init");
  await editor.clickLens(editor.lens("Show lattice").last(), view.tab);
  await view.expect("caption", /Line 10[^]*Allocates b at l2/);

  await view.close();
  await editor.click(1, "grid");
  await editor.page
    .locator(".editor-actions")
    .getByLabel(/Show Lattice/)
    .click();
  await view.expect("caption", /Line 5[^]*No free route/);

  await view.close();
  await editor.click(14, "cx");
  await editor.quickFix(/Show on the lattice/);
  await view.expect("caption", /Line 5[^]*No free route/);
});

test("its page may run nothing but its own script", async () => {
  const refused = await view.chip.evaluate(
    () =>
      new Promise<string>((resolve) => {
        addEventListener("securitypolicyviolation", (event) => resolve(event.effectiveDirective));
        const textContent = "window.dispatchEvent(new Event('ran'))";
        addEventListener("ran", () => resolve("it ran"));
        document.body.append(Object.assign(document.createElement("script"), { textContent }));
      }),
  );
  assert.equal(refused, "script-src-elem");
});

test("a graph that is no grid, and liblsqecc's instructions", async () => {
  await editor.open("named.qls");
  await editor.click(2, "init");
  await view.expect("caption", /Allocates a at l0/);
  await view.expectColour("blue");

  await editor.open("sides.lli");
  await editor.expectSquiggles(1);
  await editor.expectStatus(/^unsafe · .*sides\.layout\.txt/);
  await editor.click(2, "Multi");
  await view.expect("caption", /Line 2: MultiBodyMeasure[^]*wrong side/);
  await view.expect("legend", /Z side[^]*X side/);
  await view.screenshot("lli");
});

test("a large chip pans and zooms", async () => {
  await editor.open("large.qls");
  await editor.click(5, "measure");
  await view.expect("legend", /reachable from a[^]*reachable from b/);
  await view.expectColour("red");
  await view.screenshot("large");
  const start = await view.findColour("red");
  assert.ok(start);
  await view.chip.dragTo(view.chip, {
    sourcePosition: { x: 100, y: 100 },
    targetPosition: { x: 100, y: 140 },
  });
  await eventually(async () => {
    const moved = ((await view.findColour("red"))?.y ?? 0) - start.y;
    assert.ok(Math.abs(moved - 40) < 10, `it moved by ${moved} pixels`);
  });
  await editor.page.keyboard.type("+".repeat(16));
  await view.expectColour("blue", false);
  await view.press("Show the whole chip");
  await view.expectColour("blue");
});

test("it takes the colours of each theme", async () => {
  await editor.open("factory.qls");
  await editor.click(13, "measure");
  await view.expect("caption", /Line 13[^]*No free route/);
  await editor.run("View: Close Other Editors in Group");
  await editor.run("View: Toggle Primary Side Bar Visibility");
  for (const [name, theme, kind] of [
    ["light", "Light Modern", "vscode-light"],
    ["dark", "Dark Modern", "vscode-dark"],
    ["contrast", "Dark High Contrast", "vscode-high-contrast"],
    ["contrast-light", "Light High Contrast", "vscode-high-contrast-light"],
  ] as const) {
    await editor.run("Preferences: Color Theme");
    await editor.pick(theme);
    await view.frame.locator(`body[data-vscode-theme-kind="${kind}"]`).waitFor();
    await view.expectColour("red");
    await view.screenshot(`lattice-${name}`);
  }
});
