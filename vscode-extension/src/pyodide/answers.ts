// Answers Python's questions about files, through the editor.
import * as vscode from "vscode";

import { isProgram } from "../languages";
import { pathOf, uriOf } from "./paths";
import type { Answer, Answers, FileType, Question } from "./protocol";

/** Each of the `unsaved` documents stands in for its file. */
export async function answer(
  { about, path }: Question,
  unsaved: readonly vscode.TextDocument[] = [],
): Promise<Answer> {
  const document = unsaved.find(({ uri }) => pathOf(uri) === path);
  if (document && about !== "list") {
    const bytes = new TextEncoder().encode(document.getText());
    return about === "read" ? bytes : { type: "file", size: bytes.length, modified: 0 };
  }
  const folders = ownFolders();
  // A virtual file system may know nothing above the workspace, and the way down may be a link.
  if (about === "stat" && folders.some((folder) => isWithin(folder, path))) {
    return { type: "folder", size: 0, modified: 0 };
  }
  const uri = uriOf(path);
  if (uri.scheme === "untitled") return "ENOENT";
  if (!isAllowed(uri, path, folders)) return "EACCES";
  try {
    if (about === "read") return await vscode.workspace.fs.readFile(uri);
    return about === "list" ? await list(uri) : await stat(uri);
  } catch (error) {
    const code = error instanceof vscode.FileSystemError ? error.code : undefined;
    if (code === "FileNotFound" || code === "FileNotADirectory") return "ENOENT";
    return code === "NoPermissions" ? "EACCES" : "EIO";
  }
}

/** The workspace's folders, and those of the programs and schedules opened from elsewhere. */
function ownFolders(): string[] {
  const { workspaceFolders = [], textDocuments } = vscode.workspace;
  const viewed = vscode.window.tabGroups.all
    .flatMap(({ tabs }) => tabs.map(({ input }) => input))
    .filter((input) => input instanceof vscode.TabInputCustom)
    .filter(({ viewType }) => viewType.startsWith("qls."));
  const loose = [...textDocuments.filter(isProgram), ...viewed].filter(
    ({ uri }) => !vscode.workspace.getWorkspaceFolder(uri),
  );
  return [
    ...workspaceFolders.map(({ uri }) => pathOf(uri)),
    ...loose.map(({ uri }) => pathOf(uri).replace(/\/[^/]*$/, "")),
  ];
}

/** Even a trusted program may not name any URI that it likes, such as a web address. */
function isAllowed(uri: vscode.Uri, path: string, folders: string[]): boolean {
  if (vscode.workspace.isTrusted) {
    const origin = pathOf(uri.with({ path: "/" }));
    return origin === "" || folders.some((folder) => isWithin(folder, origin));
  }
  // To Python a backslash is part of a name, but Windows would follow `..\` out of the folder.
  return !path.split(/[\\/]/).includes("..") && folders.some((folder) => isWithin(path, folder));
}

function isWithin(path: string, folder: string): boolean {
  return `${path}/`.startsWith(folder === "/" ? folder : `${folder}/`);
}

async function stat(uri: vscode.Uri): Promise<Answer> {
  const { type, size, mtime } = await vscode.workspace.fs.stat(uri);
  // The editor does not say where a link leads, so it may lead out.
  if (isLink(type) && !vscode.workspace.isTrusted) return "EACCES";
  return { type: typeOf(type), size, modified: mtime };
}

/** Links to folders are left out: they may form a loop. */
async function list(uri: vscode.Uri): Promise<Answers["list"]> {
  return (await vscode.workspace.fs.readDirectory(uri))
    .filter(([, type]) => !isLink(type) || (vscode.workspace.isTrusted && typeOf(type) === "file"))
    .map(([name, type]) => [name, typeOf(type)]);
}

function isLink(type: vscode.FileType): boolean {
  return (type & vscode.FileType.SymbolicLink) !== 0;
}

function typeOf(type: vscode.FileType): FileType {
  if (type & vscode.FileType.Directory) return "folder";
  return type & vscode.FileType.File ? "file" : "other";
}
