import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import * as path from "node:path";
import { promisify } from "node:util";
import * as vscode from "vscode";

import { explain } from "./choosePython";
import { type Place, editorAt } from "./places";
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
      const { python } = server;
      if (document?.languageId !== "qls") {
        void vscode.window.showErrorMessage("Open a Q_LS program to run it.");
      } else if (!python || server.problem) {
        void explain(`The program cannot be run: ${server.problem ?? "Q_LS is still starting"}.`);
      } else if (!(await hasNumPy(python, context.extensionPath))) {
        void explain(
          `Running a program needs NumPy, and the Python at ${python} does not have it. ` +
            "Install it there with “pip install numpy”, or name a Python that has it in the " +
            "setting qls.python. Checking works without it.",
        );
      } else {
        await cancellably("Running", (signal) => run(python, document, signal));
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

function hasNumPy(python: string, cwd: string): Promise<boolean> {
  const script = "import importlib.util, sys; sys.exit(not importlib.util.find_spec('numpy'))";
  return promisify(execFile)(python, [...FLAGS, "-c", script], { cwd, windowsHide: true }).then(
    () => true,
    () => false,
  );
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
