import * as vscode from "vscode";

import type { Server } from "./server";

/** The answer to `qls/import`. `option` names one that would lift the refusal. */
type Answer = { program: string } | { refusal: string; option: string | null };

const COMMAND = "qls.import";
const TITLE = "Import as Q_LS";
const CIRCUITS = { pattern: "**/*.qasm" };

/** Opens an OpenQASM circuit's translation as a new, unsaved program, so nothing is overwritten. */
export function registerImport(context: vscode.ExtensionContext, server: Server): void {
  const output = vscode.window.createOutputChannel("Q_LS Import");

  async function request(document: vscode.TextDocument, options: object): Promise<Answer> {
    const params = { uri: document.uri.toString(), text: document.getText(), options };
    const progress = { title: "Importing", location: vscode.ProgressLocation.Notification };
    return vscode.window.withProgress(progress, async () =>
      (await runningClient(server)).sendRequest<Answer>("qls/import", params),
    );
  }

  async function importCircuit(document: vscode.TextDocument): Promise<void> {
    let answer = await request(document, {});
    let advice = "";
    if ("refusal" in answer && answer.option === "epsilon") {
      const epsilon = await askForEpsilon();
      if (epsilon === undefined) return;
      answer = await request(document, { epsilon });
      advice = "The setting `qls.python` chooses the Python that imports, which needs Qiskit.\n";
    }
    if ("refusal" in answer) {
      output.replace(`${answer.refusal}\n${advice}`);
      output.show(true);
      return;
    }
    output.clear();
    // It starts empty, since VS Code opens a second tab for unsaved text that is not yet on show.
    const { program } = answer;
    const untitled = await vscode.workspace.openTextDocument({ language: "qls" });
    const editor = await vscode.window.showTextDocument(untitled);
    await editor.edit((edit) => edit.insert(new vscode.Position(0, 0), program));
    editor.selection = new vscode.Selection(0, 0, 0, 0);
    editor.revealRange(editor.selection);
  }

  context.subscriptions.push(
    output,
    vscode.languages.registerCodeLensProvider(CIRCUITS, {
      // With the URI as an argument, a click just after the lens appears can be lost.
      provideCodeLenses: () => [
        new vscode.CodeLens(new vscode.Range(0, 0, 0, 0), { title: TITLE, command: COMMAND }),
      ],
    }),
    vscode.commands.registerCommand(COMMAND, async (uri?: vscode.Uri) => {
      const document = uri
        ? await vscode.workspace.openTextDocument(uri)
        : vscode.window.activeTextEditor?.document;
      if (document) await importCircuit(document);
      else void vscode.window.showErrorMessage("Open an OpenQASM circuit to import it.");
    }),
  );
}

function askForEpsilon(): Thenable<string | undefined> {
  return vscode.window.showInputBox({
    title: TITLE,
    prompt: "Clifford+T gates can only approximate this circuit's rotations. Allow what total error?",
    value: "1e-3",
    validateInput: (text) =>
      Number(text) > 0 && Number(text) < 1 ? undefined : "Give a number between 0 and 1.",
  });
}

/** A circuit is often the first file opened, so the server may not have started. */
async function runningClient(server: Server): Promise<NonNullable<Server["client"]>> {
  server.need();
  while (!server.client) {
    if (server.problem) throw new Error(`The circuit cannot be imported: ${server.problem}.`);
    await new Promise((resolve) => setTimeout(resolve, 50));
  }
  return server.client;
}
