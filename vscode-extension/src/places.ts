import * as vscode from "vscode";

import { isProgram } from "./languages";

/** The arguments of a command: none from the palette, a URI from a menu, both from a lens. */
export type Place = [uri?: vscode.Uri | string, position?: { line?: number; character?: number }];

/** The editor of the program that a command is meant for, with its cursor at the place. */
export async function editorAt(...[uri, position]: Place): Promise<vscode.TextEditor | undefined> {
  const { activeTextEditor, visibleTextEditors } = vscode.window;
  const wanted = typeof uri === "string" ? vscode.Uri.parse(uri) : uri;
  let editor = [activeTextEditor, ...visibleTextEditors].find(
    (each) =>
      each &&
      (wanted ? each.document.uri.toString() === wanted.toString() : isProgram(each.document)),
  );
  if (!editor && wanted) editor = await vscode.window.showTextDocument(wanted);
  if (editor && position?.line !== undefined) {
    const cursor = new vscode.Position(position.line, position.character ?? 0);
    editor.selection = new vscode.Selection(cursor, cursor);
  }
  return editor;
}
