import * as vscode from "vscode";

import { schemes } from "../languages";

const HEAD_BYTES = 2 ** 16;
const LARGEST_BYTES = 2 ** 28;
const PATIENCE_MS = 5000;
// Quration's and wisq's. This only chooses the editor: the server decides what a file is.
const SIGNS = [/"format"\s*:\s*"SC_LS_/, /^\s*\{\s*"map"\s*:[\s\d"[\]{},:]*"steps"\s*:/];

/** Whether the start of a file looks like a timed schedule. */
export async function isSchedule(uri: vscode.Uri): Promise<boolean> {
  if (!schemes().includes(uri.scheme) || !/\.json(\.gz)?$/i.test(uri.path)) return false;
  try {
    if ((await vscode.workspace.fs.stat(uri)).size > LARGEST_BYTES) return false;
    const head = (await vscode.workspace.fs.readFile(uri)).slice(0, HEAD_BYTES);
    const text = /\.gz$/i.test(uri.path) ? await unpacked(head) : new TextDecoder().decode(head);
    return SIGNS.some((sign) => sign.test(text));
  } catch {
    return false; // The text editor says why it cannot be read.
  }
}

/** The first piece of what the start of a gzip file holds. */
async function unpacked(head: Uint8Array): Promise<string> {
  const { readable, writable } = new DecompressionStream("gzip");
  // The stream is never closed, since it would complain that it is cut short.
  writable.getWriter().write(new Uint8Array(head)).catch(() => undefined);
  const reader = readable.getReader();
  const stalled = new Promise<never>((_, reject) => setTimeout(reject, PATIENCE_MS));
  const first = await Promise.race([reader.read(), stalled]);
  void reader.cancel().catch(() => undefined);
  return new TextDecoder().decode(first.value);
}
