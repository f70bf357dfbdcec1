import assert from "node:assert/strict";
import { mkdirSync, writeFileSync } from "node:fs";
import * as path from "node:path";
import { after, before, test } from "node:test";

import { type Editor, eventually, matches } from "./editor";
import { VSCode } from "./harness";

const HEADER = 'OPENQASM 2.0;\ninclude "qelib1.inc";\nqreg q[2];\ncreg c[2];\n';

const vscode = new VSCode();
let editor: Editor;

before(async () => {
  editor = await vscode.start({
    withoutPython: true,
    files: {
      "bell.qasm": `${HEADER}include "pair.inc";\npair q[0], q[1];\nmeasure q -> c;\n`,
      "pair.inc": "gate pair a, b { h a; cx a, b; }\n",
      "faulty.qasm": `${HEADER}h p;\n`,
      "fine.qasm": `${HEADER}rz(0.3) q[0];\n`,
    },
  });
});
after(() => vscode.stop());

test("with no Python, a circuit is imported as a safe program", async () => {
  await editor.open("bell.qasm");
  await editor.lens("Import as Q_LS").waitFor();
  await editor.screenshot("import-offer");
  const importing = editor.page.getByText(/Importing|Imported.from/);
  await editor.clickLens(editor.lens("Import as Q_LS"), importing);
  await editor.expectText(/Imported.from.bell\.qasm/);
  await editor.expectStatus(/^safe/);
  await editor.screenshot("import");
});

test("Run shows a histogram", async () => {
  await editor.run("Q_LS: Run Program");
  const frame = editor.page
    .frameLocator('iframe.webview.ready[src*="extensionId=qls.qls"]')
    .frameLocator("#active-frame");
  await eventually(async () => {
    const rows = await frame.locator("tr").allInnerTexts();
    const [head, zeros, ones] = rows.map((row) => row.trim().split(/\s+/));
    assert.deepEqual(head, ["*c_0", "*c_1", "shots"]);
    assert.deepEqual([zeros?.[0], zeros?.[1], ones?.[0], ones?.[1]], ["false", "false", "true", "true"]);
    assert.equal(Number(zeros?.[2]) + Number(ones?.[2]), 100);
  });
  await editor.screenshot("histogram");

  mkdirSync(path.join(editor.workspace, ".vscode"));
  writeFileSync(path.join(editor.workspace, ".vscode", "settings.json"), '{"qls.shots": 1}');
  await eventually(async () => {
    await editor.run("Q_LS: Run Program");
    await frame.getByText("100.0%").waitFor({ timeout: 20_000 });
  });
});

test("a refusal gives its line, and rotations ask for an error", async () => {
  const output = editor.page.locator(".part.panel .view-lines");
  await editor.open("faulty.qasm");
  await editor.run("Q_LS: Import as Q_LS");
  await eventually(() => matches(output, /line.5:.`p`.is.not.defined/));

  await editor.open("fine.qasm");
  const question = editor.page.getByText(/Allow what total error/);
  await editor.clickLens(editor.lens("Import as Q_LS"), question);
  await editor.screenshot("import-epsilon");
  await editor.page.keyboard.press("Enter");
  await eventually(() => matches(output, /needs.Qiskit/));
  await editor.screenshot("import-refused");
});
