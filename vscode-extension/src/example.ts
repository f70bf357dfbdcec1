import * as vscode from "vscode";

/** Opens the walkthrough's example as an untitled buffer, so that it can be edited freely. */
export function registerExample(context: vscode.ExtensionContext): void {
  context.subscriptions.push(
    vscode.commands.registerCommand("qls.openExample", async () => {
      const file = vscode.Uri.joinPath(context.extensionUri, "walkthrough", "blocked.qls");
      const content = new TextDecoder().decode(await vscode.workspace.fs.readFile(file));
      // Beside the walkthrough, if that is what is showing.
      const showsOther = vscode.window.tabGroups.activeTabGroup.activeTab !== undefined;
      const column =
        showsOther && !vscode.window.activeTextEditor ? vscode.ViewColumn.Beside : undefined;
      // It starts empty, since VS Code opens a second tab for unsaved text that is not yet on show.
      const document = await vscode.workspace.openTextDocument({ language: "qls" });
      const editor = await vscode.window.showTextDocument(document, column);
      await editor.edit((edit) => edit.insert(new vscode.Position(0, 0), content));
      editor.selection = new vscode.Selection(0, 0, 0, 0);
    }),
  );
}
