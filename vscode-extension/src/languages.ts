import * as vscode from "vscode";

const LANGUAGES = ["qls", "lli"];
// Not `git` and the like: the old side of a diff has no graph beside it, and nobody can fix it.
const SCHEMES = ["file", "untitled", "vscode-vfs"];

/** The documents that the server checks as programs. */
export const PROGRAMS = LANGUAGES.flatMap((language) =>
  SCHEMES.map((scheme) => ({ language, scheme })),
);

export function isProgram(document: vscode.TextDocument): boolean {
  return vscode.languages.match(PROGRAMS, document) > 0;
}
