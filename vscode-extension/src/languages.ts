import * as vscode from "vscode";

const LANGUAGES = ["qls", "lli"];

/** The documents that the server checks as programs. */
export function programs(): { language: string; scheme: string }[] {
  return LANGUAGES.flatMap((language) => schemes().map((scheme) => ({ language, scheme })));
}

export function isProgram(document: vscode.TextDocument): boolean {
  return vscode.languages.match(programs(), document) > 0;
}

/** Not `git` and the like: the old side of a diff has no graph beside it, and nobody can fix it. */
export function schemes(): string[] {
  return [...new Set(["file", "untitled", "vscode-vfs", ...virtualSchemes()])];
}

/** Those of the workspace's folders that are not on a disk, so that only the editor can read them. */
export function virtualSchemes(): string[] {
  const all = (vscode.workspace.workspaceFolders ?? []).map(({ uri }) => uri.scheme);
  return [...new Set(all)].filter((scheme) => scheme !== "file");
}
