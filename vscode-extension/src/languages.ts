import type { TextDocument } from "vscode";

/** The languages whose documents the server checks as programs. */
export const PROGRAM_LANGUAGES = ["qls"];

export function isProgram(document: TextDocument): boolean {
  return PROGRAM_LANGUAGES.includes(document.languageId);
}
