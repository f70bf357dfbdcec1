import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import * as path from "node:path";
import { after, before, test } from "node:test";
import { gzipSync } from "node:zlib";

import { type Editor, eventually, matches } from "./editor";
import { VSCode } from "./harness";
import { LatticeView } from "./latticeView";

const QUBITS = `arch grid(5, 5)
let a = init(l2) in
let b = init(l22) in
let c = init(l10) in
let d = init(l14) in
`;
const STEPS = `arch grid(3, 1)
let a = init(l0) in let b = init(l2) in
let m = measure[Z,Z](a, b) in
S(a);
let wall = init(l1) in
let n = measure[X,X](a, b) in
S(b)
`;

/** Quration's format. There are two layers, and q4 may be in the way of the merge at beat 2. */
function schedule(blocker: number[], padding = 0): string {
  const instruction = (type: string, beat: number, qtarget: number[], more: object) => {
    const raw = [type, ...qtarget.map((qubit) => `q${qubit}`)].join(" ");
    const lists = { ccreate: [], cdepend: [], mtarget: [], condition: [], ancilla: [] };
    return { type, qtarget, ...lists, metadata: { beat }, raw, ...more };
  };
  const merge = (beat: number, qubits: number[], cell: number[]) =>
    instruction("LATTICE_SURGERY", beat, qubits, { basis_list: [90, 90], ancilla: [cell] });
  const places = [[0, 0, 0], [2, 0, 0], [0, 0, 1], [2, 0, 1], blocker];
  const machine_option = { magic_generation_period: 15, reaction_time: 1 };
  return JSON.stringify({
    metadata: { format: "SC_LS_FIXED_V0", schema_version: "0.1" },
    info: { description: " ".repeat(padding) },
    parameter: { target: { topology: [{ type: "grid", coord: [3, 2, 0, 2] }], machine_option } },
    program: [
      ...places.map((dest, qubit) => instruction("ALLOCATE", 0, [qubit], { dest, dir: 0 })),
      merge(0, [0, 1], [1, 0, 0]),
      merge(2, [2, 3], [1, 0, 1]),
    ],
  });
}

const FAULT = /Instruction 6 \(LATTICE_SURGERY\) at beat 2 routes through \(1,0,1\), where q4 is/i;
const vscode = new VSCode();
let editor: Editor;
let view: LatticeView;

before(async () => {
  editor = await vscode.start({
    files: {
      "block.qls": QUBITS,
      "steps.qls": STEPS,
      "other.json": '{"steps": []}',
      "small.json": schedule([1, 0, 1]),
      "huge.json": schedule([1, 0, 1], 60e6),
      "packed.json.gz": "",
    },
  });
  writeFileSync(path.join(editor.workspace, "packed.json.gz"), gzipSync(schedule([1, 0, 1])));
  view = new LatticeView(editor);
});
after(() => vscode.stop());

test("two merges that are typed into a block cross, and a fix runs one afterwards", async () => {
  await editor.open("block.qls");
  await editor.expectStatus(/safe|error/);
  await editor.page.keyboard.press("Control+End");
  await editor.type("par {\nlet m = measure[Z,Z](a, b) in\nlet n = measure[Z,Z](c, d) in");
  await editor.expectStatus(/unsafe/);
  await editor.expectSquiggles(1);
  await editor.run("Q_LS: Show Lattice");
  await view.expect("caption", /routes of a ~ b and c ~ d must cross/);
  await view.expect("legend", /the routes cross[^]*a ~ b[^]*c ~ d/);
  for (const colour of ["green", "purple", "red"]) await view.expectColour(colour);
  await view.screenshot("lattice-block");

  await editor.click(6, "par");
  await editor.quickFix(/^Run .* after the block/);
  await editor.expectSquiggles(0);
  await editor.expectStatus(/\bsafe/);
  await view.expectColour("red", false);
  await editor.lens(/^2 steps · 2 merges .* volume 50$/).waitFor();
  await editor.page.keyboard.press("Control+s");
});

test("the timeline scrubs, plays up to a failure, and takes the cursor along", async () => {
  await editor.open("steps.qls");
  await editor.run("Q_LS: Show Lattice");
  await view.expect("clock", /step 4 of 6/);
  assert.equal(await view.frame.locator("#marks span").count(), 1);
  await view.frame.locator("#time").press("Home");
  await editor.expectCursorLine(2);
  await view.press("Play");
  await view.expect("caption", /Line 6: [^]*blocks the way/);
  await view.frame.getByRole("button", { name: "Play" }).waitFor();
  await editor.expectCursorLine(6);
  await view.frame.locator("#time").press("End");
  await view.expect("caption", /Line 7: S\(b\)/);
  await view.frame.locator("#marks span").click();
  await view.expect("clock", /step 4 of 6/);
});

test("the heat map is shown, and saved as SVG", async () => {
  await view.press("Heat map");
  await view.expect("caption", /How busy each cell is, over 6 steps/);
  await view.expectColour("heat");
  await view.press("Save the picture");
  const name = editor.page.locator(".quick-input-box input");
  await eventually(async () => assert.match(await name.inputValue(), /steps\.svg$/));
  await editor.page.getByRole("button", { name: "OK" }).click();
  const file = path.join(editor.workspace, "steps.svg");
  await eventually(() => assert.match(readFileSync(file, "utf8"), /<title>how busy each cell/));
  await editor.page.getByRole("treeitem", { name: "steps.svg" }).waitFor();
  await view.close();
});

test("a schedule opens on its fault, and follows the file on disk", async () => {
  await editor.open("other.json");
  await editor.openAnyhow("small.json");
  await view.expect("caption", FAULT);
  await view.expect("instructions", /6: LATTICE_SURGERY q2 q3/);
  await view.expectColour("red");
  await editor.run("View: Focus Problems");
  const problems = editor.page.locator(".markers-panel");
  await eventually(() => matches(problems, FAULT));

  await view.frame.locator("#layers").selectOption({ index: 0 });
  await view.frame.locator("#time").press("Home");
  await view.expect("caption", /beat 0, layer 0/);
  await view.expectColour("green");
  await view.press(/Next failure/);
  await view.expect("caption", FAULT);

  writeFileSync(path.join(editor.workspace, "small.json"), schedule([1, 1, 1]));
  await view.expectColour("red", false);
  await eventually(async () => assert.doesNotMatch(await problems.innerText(), FAULT));
});

test("its text is there for the asking", async () => {
  await editor.page.getByRole("tab", { name: /^small\.json/ }).click();
  await editor.run("View: Reopen Editor with Text Editor");
  await editor.expectText(/SC_LS_FIXED_V0/);
});

for (const name of ["packed.json.gz", "huge.json"]) {
  test(`${name} needs no text editor`, async () => {
    await editor.run("View: Close All Editors");
    await editor.openAnyhow(name);
    await view.expect("caption", FAULT);
    await eventually(async () => assert.equal(await editor.page.locator(".tab").count(), 1));
  });
}
