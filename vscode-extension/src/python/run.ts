import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import * as path from "node:path";
import * as vscode from "vscode";

import type { Run } from "../host";

// Not -I, which would hide a NumPy installed with `pip install --user`. The workspace and
// PYTHONPATH still cannot supply a module.
const FLAGS = ["-E", "-P", "-X", "utf8"];

export async function runNatively(python: string, launcher: string, run: Run): Promise<void> {
  const { document, arch, flags, print, signal } = run;
  const folder = await mkdtemp(path.join(tmpdir(), "qls-run-"));
  try {
    const name = path.posix.basename(document.uri.path);
    await writeFile(path.join(folder, name), document.getText());
    const graph = arch instanceof vscode.Uri ? await asInEditor(arch.fsPath, folder) : arch;
    const args = [...(graph ? [`--arch=${graph}`] : []), ...flags, "--", name];
    const options = { cwd: folder, signal, windowsHide: true };
    const child = spawn(python, [...FLAGS, launcher, "run", ...args], options);
    for (const stream of ["stdout", "stderr"] as const) {
      child[stream].setEncoding("utf8").on("data", (text: string) => print(text, stream));
    }
    await once(child, "close");
  } finally {
    await rm(folder, { recursive: true, force: true, maxRetries: 5 });
  }
}

/** The file, or a copy in `folder` if the editor has changes to it. */
async function asInEditor(file: string, folder: string): Promise<string> {
  const unsaved = vscode.workspace.textDocuments.find(
    ({ uri, isDirty }) => isDirty && uri.fsPath === file,
  );
  if (!unsaved) return file;
  const copy = path.join(folder, `unsaved-${path.basename(file)}`);
  await writeFile(copy, unsaved.getText());
  return copy;
}
