import * as vscode from "vscode";

import { isProgram } from "./languages";

/**
 * The arguments of a command: none from the palette, a URI and a position from a lens, and a URI
 * and the editor's group from the title bar.
 */
export type Place = [uri?: vscode.Uri | string, origin?: Position | { groupId: number }];
export type Position = { line: number; character: number };

/** The editor of the program that a command is meant for. */
export async function editorAt(uri: Place[0]): Promise<vscode.TextEditor | undefined> {
  const { activeTextEditor, visibleTextEditors } = vscode.window;
  const wanted = typeof uri === "string" ? vscode.Uri.parse(uri) : uri;
  const editor = [activeTextEditor, ...visibleTextEditors].find(
    (each) =>
      each &&
      (wanted ? each.document.uri.toString() === wanted.toString() : isProgram(each.document)),
  );
  return editor ?? (wanted && vscode.window.showTextDocument(wanted));
}
