import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import * as path from "node:path";
import * as vscode from "vscode";

import { type Place, editorAt } from "./places";
import { explain, pythonForRun } from "./python/choose";
import type { Server, Status } from "./server";

// Not -I, which would hide a NumPy installed with `pip install --user`. The workspace and
// PYTHONPATH still cannot supply a module.
const FLAGS = ["-E", "-P", "-X", "utf8"];

/** Runs `qls run` on the text in the editor, saved or not, and shows what it prints. */
export function registerRun(context: vscode.ExtensionContext, server: Server): void {
  const output = vscode.window.createOutputChannel("Q_LS Run");

  async function run(python: string, document: vscode.TextDocument, signal: AbortSignal) {
    const status = await server.checked(document, signal);
    const folder = await mkdtemp(path.join(tmpdir(), "qls-run-"));
    try {
      const name = path.posix.basename(document.uri.path);
      await writeFile(path.join(folder, name), document.getText());
      const arch = await archArguments(status, folder);
      const command = [...FLAGS, server.launcher, "run", ...arch, "--", name];
      output.replace(`qls run ${name}\n\n`);
      output.show(true);
      const child = spawn(python, command, { cwd: folder, signal, windowsHide: true });
      for (const stream of [child.stdout, child.stderr]) {
        stream.setEncoding("utf8").on("data", (text: string) => output.append(text));
      }
      await once(child, "close");
    } finally {
      await rm(folder, { recursive: true, force: true, maxRetries: 5 });
    }
  }

  context.subscriptions.push(
    output,
    vscode.commands.registerCommand("qls.run", async (...[uri]: Place) => {
      const document = (await editorAt(uri))?.document;
      if (document?.languageId !== "qls") {
        void vscode.window.showErrorMessage("Open a Q_LS program to run it.");
      } else if (server.problem) {
        void explain(`The program cannot be run: ${server.problem}.`);
      } else {
        await cancellably("Running", async (signal) => {
          const python = await pythonForRun(context, server.log, document.uri);
          if (python) await run(python, document, signal);
        });
      }
    }),
  );
}

/** The graph that the program was checked against, wherever it came from, as the editor has it. */
async function archArguments({ arch, archUri }: Status, folder: string): Promise<string[]> {
  if (!archUri) {
    const [, width, height] = /^grid\((\d+), (\d+)\)$/.exec(arch ?? "") ?? [];
    return width ? [`--arch=${width}x${height}`] : [];
  }
  const file = vscode.Uri.parse(archUri).fsPath;
  const unsaved = vscode.workspace.textDocuments.find(
    ({ uri, isDirty }) => isDirty && uri.fsPath === file,
  );
  if (!unsaved) return [`--arch=${file}`];
  const copy = path.join(folder, `unsaved-${path.basename(file)}`);
  await writeFile(copy, unsaved.getText());
  return [`--arch=${copy}`];
}

function cancellably(title: string, work: (signal: AbortSignal) => Promise<void>): Thenable<void> {
  const options = { title, location: vscode.ProgressLocation.Notification, cancellable: true };
  return vscode.window.withProgress(options, async (_, token) => {
    const controller = new AbortController();
    token.onCancellationRequested(() => controller.abort());
    try {
      await work(controller.signal);
    } catch (error) {
      if (!controller.signal.aborted) throw error;
    }
  });
}
