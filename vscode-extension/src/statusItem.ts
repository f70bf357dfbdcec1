import * as vscode from "vscode";

import { isProgram } from "./languages";
import type { Server, Status } from "./server";

/** Shows the verdict on the active program, and the graph that it was checked against. */
export function registerStatusItem(context: vscode.ExtensionContext, server: Server): void {
  const item = vscode.window.createStatusBarItem("verdict", vscode.StatusBarAlignment.Left);
  item.name = "Q_LS Verdict";
  let overdue: ReturnType<typeof setTimeout> | undefined;

  function update(): void {
    clearTimeout(overdue);
    overdue = undefined;
    // With the focus in the lattice view, no text editor is active.
    const { activeTextEditor, visibleTextEditors } = vscode.window;
    const beside = visibleTextEditors.find((editor) => isProgram(editor.document));
    const document = (activeTextEditor ?? beside)?.document;
    if (!document || !isProgram(document)) {
      item.hide();
      return;
    }
    const status = server.status(document);
    if (server.problem) {
      item.text = `$(warning) unchecked · ${server.problem}`;
      item.tooltip = "Start the Q_LS server again";
      item.command = "qls.restart";
    } else if (status?.version === document.version) {
      showVerdict(item, status, server);
    } else {
      item.text = "$(sync~spin) checking";
      item.tooltip = "Show the Q_LS log";
      item.command = "qls.showLog";
    }
    item.show();
  }

  context.subscriptions.push(
    item,
    server.onDidChangeState(update),
    server.onDidCheck(update),
    vscode.window.onDidChangeActiveTextEditor(update),
    vscode.window.onDidChangeVisibleTextEditors(update),
    vscode.workspace.onDidOpenTextDocument(update),
    // Most checks end sooner than this, so the item does not flicker as one types.
    vscode.workspace.onDidChangeTextDocument(() => (overdue ??= setTimeout(update, 500))),
  );
  update();
}

const VERDICTS = {
  safe: { icon: "pass", meaning: "The program cannot get stuck." },
  unsafe: { icon: "error", meaning: "The program is well typed, but a merge fails." },
  error: { icon: "error", meaning: "The program has a syntax or type error." },
  unchecked: { icon: "warning", meaning: "The program was not fully checked. Problems says why." },
};

function showVerdict(item: vscode.StatusBarItem, status: Status, server: Server): void {
  const { verdict, arch, archUri } = status;
  const { icon, meaning } = VERDICTS[verdict];
  const graph = arch ?? (archUri ? "faulty graph" : "no graph");
  item.text = `$(${icon}) ${verdict} · ${graph.replaceAll("$(", "\\$(")}`;
  if (!server.nativePython) item.text += " · built-in Python";
  if (archUri) {
    item.tooltip = `${meaning}\nClick to open the graph file.\n\n${aboutPython(server)}`;
    item.command = {
      title: "Open",
      command: "vscode.open",
      arguments: [vscode.Uri.parse(archUri)],
    };
  } else {
    item.tooltip = `${meaning}\nClick to see the problems.\n\n${aboutPython(server)}`;
    item.command = "workbench.actions.view.problems";
  }
}

function aboutPython({ nativePython, nativePythons }: Server): string {
  if (nativePython) return `Checked on Python ${nativePython}.`;
  const remedy = nativePythons
    ? "Install Python 3.11 or newer and run “Q_LS: Restart Server”"
    : "Open the files from a disk, in desktop VS Code with Python 3.11 or newer,";
  return (
    `Checked on the built-in Python, Pyodide. ${remedy} to check large programs several times ` +
    "faster. With NumPy too, Run can entangle more qubits."
  );
}
