import * as vscode from "vscode";

/** Opens the server's own files, such as the standard library, by the URIs they have on Pyodide. */
export function registerBundledFiles(context: vscode.ExtensionContext): void {
  context.subscriptions.push(
    vscode.workspace.registerTextDocumentContentProvider("qls-bundled", {
      async provideTextDocumentContent({ path }) {
        if (path.split(/[\\/]/).includes("..")) return undefined;
        const file = vscode.Uri.joinPath(context.extensionUri, "bundled", "libs", path);
        return new TextDecoder().decode(await vscode.workspace.fs.readFile(file));
      },
    }),
  );
}
