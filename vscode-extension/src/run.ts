import * as vscode from "vscode";

import { HistogramPanel } from "./histogram";
import type { Host, Run } from "./host";
import { type Place, editorAt } from "./places";
import { runOnPyodide } from "./pyodide/client";
import { pathOf } from "./pyodide/paths";
import type { Server, Status } from "./server";

/** Runs `qls run` on the text in the editor, saved or not, and shows its histogram and messages. */
export function registerRun(context: vscode.ExtensionContext, server: Server): void {
  const output = vscode.window.createOutputChannel("Q_LS Run");
  const histogram = new HistogramPanel();

  async function runProgram(document: vscode.TextDocument, signal: AbortSignal): Promise<void> {
    const status = await server.checked(document, signal);
    const name = document.uri.path.split("/").at(-1) ?? "";
    output.replace(`qls run ${name}\n\n`);
    output.show(true);
    if (status.verdict !== "safe" && !vscode.workspace.isTrusted) {
      // Its fault may be a path that leads out of the workspace, which `qls run` would follow.
      output.appendLine(`${status.verdict}, so it was not run. Problems says why.`);
      histogram.dispose();
      return;
    }
    const shots = vscode.workspace.getConfiguration("qls", document).get<number>("shots");
    let html = "";
    const run: Run = {
      document,
      arch: archOf(status),
      consulted: status.consultedUris.map((uri) => vscode.Uri.parse(uri)),
      flags: ["--format=html", `--shots=${shots}`],
      print: (text, stream) => {
        if (stream === "stdout") html += text;
        else output.append(text);
      },
      signal,
    };
    if (!(await server.nativePythons?.run(server.log, run))) await runBuiltIn(server.host, run);
    // An old histogram must not pass for that of a run which failed.
    if (html) histogram.show(name, html);
    else histogram.dispose();
  }

  context.subscriptions.push(
    output,
    histogram,
    vscode.commands.registerCommand("qls.run", async (...[uri]: Place) => {
      const document = (await editorAt(uri))?.document;
      if (document?.languageId !== "qls") {
        void vscode.window.showErrorMessage("Open a Q_LS program to run it.");
      } else if (server.problem) {
        void vscode.window.showErrorMessage(`The program cannot be run: ${server.problem}.`);
      } else {
        await cancellably("Running", (signal) => runProgram(document, signal));
      }
    }),
  );
}

function archOf({ arch, archUri }: Status): Run["arch"] {
  if (archUri) return vscode.Uri.parse(archUri);
  const [, width, height] = /^grid\((\d+), (\d+)\)$/.exec(arch ?? "") ?? [];
  return width && `${width}x${height}`;
}

function runBuiltIn(host: Host, { document, arch, flags, print, signal }: Run): Promise<void> {
  const [, folder = "", name = ""] = /^(.*\/)(.*)$/s.exec(pathOf(document.uri)) ?? [];
  const graph = arch instanceof vscode.Uri ? pathOf(arch) : arch;
  const args = ["run", ...(graph ? [`--arch=${graph}`] : []), ...flags, "--", name];
  return runOnPyodide(host, { folder, args }, print, signal);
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
