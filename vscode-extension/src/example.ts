import { readFile } from "node:fs/promises";
import * as vscode from "vscode";

/** Opens the walkthrough's example as an untitled buffer, so that it can be edited freely. */
export function registerExample(context: vscode.ExtensionContext): void {
  context.subscriptions.push(
    vscode.commands.registerCommand("qls.openExample", async () => {
      const content = await readFile(context.asAbsolutePath("walkthrough/blocked.qls"), "utf8");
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
