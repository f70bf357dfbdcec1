import { readFile } from "node:fs/promises";
import * as vscode from "vscode";

/** Opens the walkthrough's example as an untitled buffer, so that it can be edited freely. */
export function registerExample(context: vscode.ExtensionContext): void {
  context.subscriptions.push(
    vscode.commands.registerCommand("qls.openExample", async () => {
      const content = await readFile(context.asAbsolutePath("walkthrough/blocked.qls"), "utf8");
      const document = await vscode.workspace.openTextDocument({ language: "qls", content });
      // Beside the walkthrough, if that is what is showing.
      const showsOther = vscode.window.tabGroups.activeTabGroup.activeTab !== undefined;
      const beside = showsOther && !vscode.window.activeTextEditor;
      await vscode.window.showTextDocument(document, beside ? vscode.ViewColumn.Beside : undefined);
    }),
  );
}
