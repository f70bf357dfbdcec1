import * as vscode from "vscode";

import { isProgram } from "./languages";
import type { Server } from "./server";

/**
 * Starts the server once there is a program for it.
 *
 * Any window may open a schedule, so the extension wakes in all of them. Most never need a server.
 */
export function registerStarting(context: vscode.ExtensionContext, server: Server): void {
  const { workspace } = vscode;
  const opened = (document: vscode.TextDocument) => isProgram(document) && server.need();
  context.subscriptions.push(workspace.onDidOpenTextDocument(opened));
  workspace.textDocuments.forEach(opened);
  workspace.findFiles("**/*.{qls,lli}", "**/node_modules/**", 1).then(
    (found) => found.length > 0 && server.need(),
    (error) => server.log.warn(String(error)),
  );
}
