import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import * as path from "node:path";
import { type TestContext, test } from "node:test";

import { createVSIX } from "@vscode/vsce";

import { type Editor, eventually, matches } from "./editor";
import { type Options, VSCode } from "./harness";

const PYTHON = process.env.PYTHON ?? "python3";
const NUMPY = printed(PYTHON, "(found := importlib.util.find_spec('numpy')) and found.origin");
const skip = NUMPY === "None" && `${PYTHON} has no NumPy; set PYTHON to one that has`;
const COIN = "let q = init(l0) in\nX(q);\nlet m = measure[Z](q) in\nm\n";
const SETTINGS = JSON.stringify({ "qls.arch": "1x1" });

test("Run uses the workspace's .venv, once it is trusted", { skip }, async (context) => {
  const files = { "coin.qls": COIN, ".vscode/settings.json": SETTINGS };
  const { vscode, editor } = await start(context, { files, untrusted: true });
  const python = environmentWithNumPy(path.join(editor.workspace, ".venv"));
  await editor.open("coin.qls");
  await editor.runFromLens();
  await expectOutput(editor, /true.*100/);
  assert.ok(!vscode.log().includes(python));

  await editor.trustWorkspace();
  await editor.open("coin.qls");
  await editor.expectStatus(/^safe/);
  await editor.retype(2, "X", "Z");
  await editor.run("Q_LS: Run Program");
  await expectOutput(editor, /false.*100/); // The unsaved text, on the graph from the settings.
  await eventually(() => assert.ok(vscode.log().includes(python)));
  await editor.screenshot("run");
});

test("the Python extension's interpreter comes before the .venv", { skip }, async (context) => {
  const folder = mkdtempSync(path.join(tmpdir(), "qls-"));
  context.after(() => rmSync(folder, { recursive: true }));
  const selected = environmentWithNumPy(path.join(folder, "selected"));
  const extensions = [await pythonExtensionStandIn(path.join(folder, "extension"), selected)];
  const files = {
    "coin.qls": `import "lib/flip.qls";\n${COIN.replace("X(q)", "flip[l0](q)")}`,
    "lib/flip.qls": "[l]\ndef flip(q: qbit(l)) { X(q) }\n",
    ".vscode/settings.json": SETTINGS,
  };
  const { vscode, editor } = await start(context, { files, extensions });
  environmentWithNumPy(path.join(editor.workspace, ".venv"));
  await editor.open("coin.qls");
  await editor.runFromLens();
  await expectOutput(editor, /true.*100/);
  await eventually(() => assert.ok(vscode.log().includes(selected)));
});

async function start(context: TestContext, options: Options) {
  const vscode = new VSCode();
  context.after(() => vscode.stop());
  return { vscode, editor: await vscode.start(options) };
}

async function expectOutput(editor: Editor, expected: RegExp): Promise<void> {
  await eventually(() => matches(editor.page.locator(".part.panel .view-line"), expected));
}

/** Returns the new environment's Python, which borrows the tests' own NumPy. */
function environmentWithNumPy(folder: string): string {
  execFileSync(PYTHON, ["-m", "venv", "--without-pip", folder]);
  const python = path.join(folder, "bin", "python");
  const packages = printed(python, "sysconfig.get_path('purelib')");
  writeFileSync(path.join(packages, "numpy.pth"), path.dirname(path.dirname(NUMPY)));
  return python;
}

/** Packs an extension that answers as the Python extension does when `python` is selected. */
async function pythonExtensionStandIn(cwd: string, python: string): Promise<string> {
  const manifest = {
    publisher: "ms-python",
    name: "python",
    version: "0.0.0",
    engines: { vscode: "^1.91.0" },
    main: "main.js",
    activationEvents: ["onLanguage:python"],
  };
  const main = `exports.activate = () => ({ environments: {
    getActiveEnvironmentPath: () => ({ path: ${JSON.stringify(python)} }),
    resolveEnvironment: async ({ path }) => ({ executable: { uri: require("vscode").Uri.file(path) } }),
  } });`;
  mkdirSync(cwd);
  writeFileSync(path.join(cwd, "package.json"), JSON.stringify(manifest));
  writeFileSync(path.join(cwd, "main.js"), main);
  const packagePath = `${cwd}.vsix`;
  const lenient = { dependencies: false, allowMissingRepository: true, skipLicense: true };
  await createVSIX({ cwd, packagePath, ...lenient });
  return packagePath;
}

function printed(python: string, expression: string): string {
  const script = `import importlib.util, sysconfig; print(${expression})`;
  return execFileSync(python, ["-c", script], { encoding: "utf8" }).trim();
}
