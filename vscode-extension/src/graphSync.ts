import * as vscode from "vscode";
import {
  DidChangeTextDocumentNotification,
  DidCloseTextDocumentNotification,
  DidOpenTextDocumentNotification,
} from "vscode-languageclient";

import { isProgram, schemes } from "./languages";
import type { Server } from "./server";

/**
 * Sends the server the open graph files, so that unsaved changes count.
 *
 * A document selector cannot do it: any file is a graph if a program names it, and the server
 * has no business with the other text files.
 */
export function registerGraphSync(context: vscode.ExtensionContext, server: Server): void {
  const synced = new Set<vscode.TextDocument>();
  const report = (error: unknown) => server.log.warn(String(error));

  function close(document: vscode.TextDocument): void {
    if (!synced.delete(document)) return;
    const params = { textDocument: { uri: document.uri.toString() } };
    server.client?.sendNotification(DidCloseTextDocumentNotification.type, params).catch(report);
  }

  function reconcile(): void {
    const client = server.client;
    if (!client) return;
    const documents = vscode.workspace.textDocuments;
    const consulted = new Set(
      documents
        .flatMap((document) => server.status(document)?.consultedUris ?? [])
        .map((uri) => fileKey(vscode.Uri.parse(uri))),
    );
    for (const document of documents) {
      const { uri } = document;
      const isGraph = GRAPH_NAME.test(uri.path) || consulted.has(fileKey(uri));
      if (!isGraph || !schemes().includes(uri.scheme) || isProgram(document)) {
        close(document);
      } else if (!synced.has(document)) {
        synced.add(document);
        const params = client.code2ProtocolConverter.asOpenTextDocumentParams(document);
        client.sendNotification(DidOpenTextDocumentNotification.type, params).catch(report);
      }
    }
  }

  context.subscriptions.push(
    server.onDidChangeState(() => {
      synced.clear();
      // The client says that it is running just before it tells the server `initialized`.
      setTimeout(reconcile);
    }),
    server.onDidCheck(reconcile),
    vscode.workspace.onDidOpenTextDocument(reconcile),
    vscode.workspace.onDidCloseTextDocument(close),
    vscode.workspace.onDidChangeTextDocument((event) => {
      const { client } = server;
      const { document, contentChanges } = event;
      if (!client || !synced.has(document) || contentChanges.length === 0) return;
      const convert = client.code2ProtocolConverter;
      const params = convert.asChangeTextDocumentParams(event, document.uri, document.version);
      client.sendNotification(DidChangeTextDocumentNotification.type, params).catch(report);
    }),
  );
}

const GRAPH_NAME = /(\/graph|\.layout)\.txt$/;

function fileKey(uri: vscode.Uri): string {
  const ignoresCase = uri.scheme === "file" && globalThis.process?.platform !== "linux";
  return ignoresCase ? uri.toString().toLowerCase() : uri.toString();
}
