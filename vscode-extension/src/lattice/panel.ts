import { randomUUID } from "node:crypto";
import { readFileSync } from "node:fs";
import * as vscode from "vscode";

import { LatticeSession } from "./session";
import { type Place, editorAt } from "../places";
import type { Server } from "../server";

const VIEW_TYPE = "qls.lattice";

/** The one lattice view, beside the code. */
export function registerLatticePanel(context: vscode.ExtensionContext, server: Server): void {
  const dist = vscode.Uri.joinPath(context.extensionUri, "dist", "webview");
  let open: { panel: vscode.WebviewPanel; session: LatticeSession } | undefined;

  function adopt(panel: vscode.WebviewPanel) {
    const session = new LatticeSession(panel, server);
    panel.iconPath = vscode.Uri.joinPath(context.extensionUri, "media", "icon.svg");
    panel.webview.options = { enableScripts: true, localResourceRoots: [dist] };
    panel.webview.html = page(panel.webview, dist);
    panel.onDidDispose(() => {
      session.dispose();
      open = undefined;
    });
    return { panel, session };
  }

  context.subscriptions.push(
    vscode.commands.registerCommand("qls.showLattice", async (...[uri, origin]: Place) => {
      const editor = await editorAt(uri);
      // `Beside` counts from the active group, which may be the walkthrough's and not the code's.
      const viewColumn = editor?.viewColumn ? editor.viewColumn + 1 : vscode.ViewColumn.Beside;
      if (!open) {
        const options = { viewColumn, preserveFocus: true };
        open = adopt(vscode.window.createWebviewPanel(VIEW_TYPE, "Lattice", options));
      } else if (!open.panel.visible) {
        open.panel.reveal(viewColumn, true);
      }
      const lens = origin && "line" in origin ? origin : undefined;
      if (editor) open.session.follow(editor, { lens });
    }),
    vscode.window.registerWebviewPanelSerializer(VIEW_TYPE, {
      deserializeWebviewPanel(panel) {
        if (open) panel.dispose();
        else open = adopt(panel);
        return Promise.resolve();
      },
    }),
  );
}

function page(webview: vscode.Webview, dist: vscode.Uri): string {
  const values: Record<string, string> = {
    nonce: randomUUID(),
    source: webview.cspSource,
    dist: webview.asWebviewUri(dist).toString(),
  };
  const template = readFileSync(vscode.Uri.joinPath(dist, "page.html").fsPath, "utf8");
  return template.replace(/\{\{(\w+)\}\}/g, (_, name: string) => values[name] ?? "");
}
