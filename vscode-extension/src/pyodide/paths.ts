// How Python on Pyodide names the editor's files. The server's `uris.py` does the same.
import { Uri } from "vscode";

/** A local file keeps its path. `vscode-vfs://github/me/a` is `/vscode-vfs:github/me/a`. */
export function pathOf({ scheme, authority, path }: Uri): string {
  const origin = scheme === "file" && !authority ? "" : `/${scheme}:${authority}`;
  const rooted = path.startsWith("/") ? path : `/${path}`;
  // The client sends a drive's letter in lower case.
  return origin + rooted.replace(/^\/[A-Z]:/, (drive) => drive.toLowerCase()).replace(/\/$/, "");
}

export function uriOf(fullPath: string): Uri {
  const [, scheme = "file", authority = "", path = fullPath] =
    /^\/([a-z][\w+.-]+):([^/]*)(.*)$/s.exec(fullPath) ?? [];
  return Uri.from({ scheme, authority, path: path || "/" });
}
