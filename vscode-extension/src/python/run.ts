import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, statSync } from "node:fs";
import { copyFile, mkdir, mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import * as path from "node:path";
import * as vscode from "vscode";

import type { Run } from "../host";

// Not -I, which would hide a NumPy installed with `pip install --user`. The workspace and
// PYTHONPATH still cannot supply a module.
const FLAGS = ["-E", "-P", "-X", "utf8"];

/** Runs copies of the files as the editor has them, laid out as the originals are. */
export async function runNatively(python: string, launcher: string, run: Run): Promise<void> {
  const { document, arch, consulted, flags, print, signal } = run;
  const folder = await mkdtemp(path.join(tmpdir(), "qls-run-"));
  try {
    const files = new Map([document.uri, ...consulted].map((uri) => [uri.fsPath, uri]));
    for (const uri of files.values()) await copy(uri, folder);
    const program = placeOf(document.uri, folder);
    const graph = arch instanceof vscode.Uri ? placeOf(arch, folder) : arch;
    const args = [...(graph ? [`--arch=${graph}`] : []), ...flags, "--", path.basename(program)];
    const options = { cwd: path.dirname(program), signal, windowsHide: true };
    const child = spawn(python, [...FLAGS, launcher, "run", ...args], options);
    for (const stream of ["stdout", "stderr"] as const) {
      child[stream].setEncoding("utf8").on("data", (text: string) => print(text, stream));
    }
    await once(child, "close");
  } finally {
    await rm(folder, { recursive: true, force: true, maxRetries: 5 });
  }
}

async function copy(uri: vscode.Uri, folder: string): Promise<void> {
  const target = placeOf(uri, folder);
  const open = vscode.workspace.textDocuments.find(
    (document) => document.uri.scheme === uri.scheme && document.uri.fsPath === uri.fsPath,
  );
  if (open || isFile(uri.fsPath)) {
    await mkdir(path.dirname(target), { recursive: true });
    await (open ? writeFile(target, open.getText()) : copyFile(uri.fsPath, target));
  }
}

/** Not a device or a pipe, whose copy might never end. */
function isFile(file: string): boolean {
  return existsSync(file) && statSync(file).isFile();
}

function placeOf({ fsPath }: vscode.Uri, folder: string): string {
  // Resolved first, so that no `..` leads out of the folder. A drive becomes a folder in it.
  return path.join(folder, path.resolve(fsPath).replace(/^(\w):/, "$1"));
}
