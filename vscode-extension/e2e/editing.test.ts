import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import * as path from "node:path";
import { after, before, test } from "node:test";

import { type Editor, eventually, matches } from "./editor";
import { VSCode } from "./harness";

const PYTHON = process.env.PYTHON ?? "python3";
const COIN = "let q = init(l0) in\nX(q);\nlet m = measure[Z](q) in\nm\n";

const vscode = new VSCode();
const environment = mkdtempSync(path.join(tmpdir(), "qls-"));
const barePython = path.join(environment, "bin", "python");
let editor: Editor;

before(async () => {
  execFileSync(PYTHON, ["-m", "venv", "--without-pip", environment]);
  editor = await vscode.start({
    settings: { "qls.python": barePython },
    files: {
      "blocked.qls": readFileSync("walkthrough/blocked.qls", "utf8"),
      "coin.qls": COIN,
      ".vscode/settings.json": JSON.stringify({ "qls.arch": "1x1" }),
    },
  });
});
after(async () => {
  await vscode.stop();
  rmSync(environment, { recursive: true });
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

test("Run says that NumPy is missing", async () => {
  await editor.open("coin.qls");
  await editor.lens(/^Run$/).click();
  await editor.page
    .locator(".notification-toast")
    .getByText(/needs NumPy/)
    .waitFor();
});

test("Run simulates the unsaved text, on the graph from the settings", async (context) => {
  const numpy = printed(PYTHON, "(found := importlib.util.find_spec('numpy')) and found.origin");
  if (numpy === "None") return context.skip(`${PYTHON} has no NumPy; set PYTHON to one that has`);
  // As though the user had followed the advice, and installed it.
  const packages = printed(barePython, "sysconfig.get_path('purelib')");
  writeFileSync(path.join(packages, "numpy.pth"), path.dirname(path.dirname(numpy)));
  await editor.retype(2, "X", "Z");
  await editor.run("Q_LS: Run Program");
  const output = editor.page.locator(".part.panel .view-line");
  await eventually(() => matches(output, /false.*100|100.*false/));
  await editor.screenshot("run");
});

function printed(python: string, expression: string): string {
  const script = `import importlib.util, sysconfig; print(${expression})`;
  return execFileSync(python, ["-c", script], { encoding: "utf8" }).trim();
}
