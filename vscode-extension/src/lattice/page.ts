import * as vscode from "vscode";

/** Loads the lattice view's page into a panel. */
export async function loadPage(
  context: vscode.ExtensionContext,
  { webview }: vscode.WebviewPanel,
  subject: "program" | "schedule",
): Promise<void> {
  const dist = vscode.Uri.joinPath(context.extensionUri, "dist", "webview");
  webview.options = { enableScripts: true, localResourceRoots: [dist] };
  const values: Record<string, string> = {
    nonce: crypto.randomUUID(),
    source: webview.cspSource,
    dist: webview.asWebviewUri(dist).toString(),
    subject,
  };
  const template = await vscode.workspace.fs.readFile(vscode.Uri.joinPath(dist, "page.html"));
  const text = new TextDecoder().decode(template);
  webview.html = text.replace(/\{\{(\w+)\}\}/g, (_, name: string) => values[name] ?? "");
}

/** Asks where to save a picture of the file at `source`, and saves it there. */
export async function savePicture(source: vscode.Uri, svg: string): Promise<void> {
  const stem = (source.path.split("/").at(-1) ?? "").replace(/\.\w+(\.gz)?$/, "");
  const [root] = vscode.workspace.workspaceFolders ?? [];
  const folder = source.scheme === "untitled" ? root?.uri : vscode.Uri.joinPath(source, "..");
  const target = await vscode.window.showSaveDialog({
    title: "Save the picture",
    defaultUri: folder && vscode.Uri.joinPath(folder, `${stem}.svg`),
    filters: { "SVG image": ["svg"] },
  });
  if (!target) return;
  try {
    await vscode.workspace.fs.writeFile(target, new TextEncoder().encode(svg));
    vscode.window.setStatusBarMessage(`Saved ${vscode.workspace.asRelativePath(target)}`, 5000);
  } catch (error) {
    void vscode.window.showErrorMessage(`The picture was not saved: ${String(error)}`);
  }
}
