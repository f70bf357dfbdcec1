import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import * as path from "node:path";
import { after, before, test } from "node:test";

import { type Editor, eventually, matches } from "./editor";
import { VSCode } from "./harness";

const vscode = new VSCode();
let editor: Editor;

before(async () => {
  editor = await vscode.start({
    untrusted: true,
    folder: "inside",
    files: {
      "chip.txt": "l0 l1\nl0 l1\n",
      "inside/blocked.qls": readFileSync("walkthrough/blocked.qls", "utf8"),
      "inside/outward.qls": 'arch "../chip.txt"\nlet a = init(l0) in\n()\n',
      "inside/.vscode/settings.json": JSON.stringify({ "qls.python": "/no/such/python" }),
    },
  });
});
after(() => vscode.stop());

test("Problems has the errors of unopened files, and a code opens its explanation", async () => {
  await editor.run("View: Focus Problems");
  const problems = editor.page.locator(".markers-panel .monaco-list-row");
  await eventually(() => matches(problems, /blocked\.qls[^]*no free route/));
  await editor.screenshot("problems");
  await problems.getByText("unreachable-merge", { exact: true }).click();
  await editor.expectText(/# error: unreachable-merge/);
  await editor.run("View: Toggle Panel Visibility");
});

test("an untrusted workspace chooses no Python, and reads no graph outside it", async () => {
  await editor.open("outward.qls");
  await editor.expectStatus(/^unchecked/);
  await editor.hover(1, "chip", /trust/);
  assert.doesNotMatch(vscode.log(), /no\/such/);
});

test("once it is trusted, it does both", async () => {
  await editor.trustWorkspace();
  const toast = editor.page.locator(".notification-toast");
  await toast.getByText(/no Python 3\.11 or newer.*\/no\/such\/python was not found/).waitFor();
  await editor.open("outward.qls");
  await editor.expectStatus(/^safe · .*chip\.txt · built-in Python$/);

  writeFileSync(path.join(editor.workspace, "inside", ".vscode", "settings.json"), "{}");
  await editor.expectStatus(/^safe · .*chip\.txt$/);
});
