import * as vscode from "vscode";

import type { Server } from "./server";

const SCHEME = "qls-error";

/** The link of an error's code. It needs no disk and no network. */
export const EXPLANATION_URI = `${SCHEME}:/{code}.md`;

export function registerExplanations(context: vscode.ExtensionContext, server: Server): void {
  context.subscriptions.push(
    vscode.workspace.registerTextDocumentContentProvider(SCHEME, {
      provideTextDocumentContent: ({ path }) =>
        server.client?.sendRequest("qls/explanation", { code: path.slice(1, -".md".length) }),
    }),
  );
}
