import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";

import { VSCode } from "./harness";

const files = {
  "blocked.qls": readFileSync("walkthrough/blocked.qls", "utf8"),
  ".vscode/settings.json": JSON.stringify({ "qls.python": "/no/such/python" }),
};

test("a workspace chooses the Python only once it is trusted", async (context) => {
  const vscode = new VSCode();
  context.after(() => vscode.stop());
  const editor = await vscode.start({ files, untrusted: true });
  await editor.open("blocked.qls");
  await editor.expectSquiggles(1);
  assert.doesNotMatch(vscode.log(), /no\/such/);

  await editor.trustWorkspace();
  const toast = editor.page.locator(".notification-toast");
  await toast.getByText(/needs Python 3\.11 or newer.*\/no\/such\/python was not found/).waitFor();
  await editor.page.getByRole("tab", { name: "blocked.qls" }).click();
  await editor.expectStatus(/^unchecked · Python 3\.11 or newer is needed/);
  await editor.screenshot("no-python");
});
