import * as vscode from "vscode";

import { loadPage } from "./page";
import { LatticeSession } from "./session";
import { type Place, editorAt } from "../places";
import type { Server } from "../server";

const VIEW_TYPE = "qls.lattice";

/** The one lattice view, beside the code. */
export function registerLatticePanel(context: vscode.ExtensionContext, server: Server): void {
  let open: { panel: vscode.WebviewPanel; session: LatticeSession } | undefined;

  function adopt(panel: vscode.WebviewPanel) {
    const session = new LatticeSession(panel, server);
    panel.iconPath = vscode.Uri.joinPath(context.extensionUri, "media", "icon.svg");
    loadPage(context, panel, "program").catch((error) => server.log.warn(String(error)));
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
