// pyodide-qls.mjs ARGS: the bundled `qls` on Pyodide, for benchmarks and tests. It reads the disk
// where the extension would ask the editor. Run `node scripts/bundle-pyodide.mjs` first.
import { Buffer } from "node:buffer";
import { readFileSync, readdirSync, statSync } from "node:fs";
import * as path from "node:path";
import process from "node:process";

import { StreamMessageReader } from "vscode-jsonrpc/node";

import { startNodeWorker } from "../dist/nodeWorker.js";

const typeOf = (entry) => (entry.isDirectory() ? "folder" : entry.isFile() ? "file" : "other");
const ANSWERS = {
  read: (file) => readFileSync(file),
  list: (file) => readdirSync(file, { withFileTypes: true }).map((one) => [one.name, typeOf(one)]),
  stat(file) {
    const status = statSync(file);
    return { type: typeOf(status), size: status.size, modified: status.mtimeMs };
  },
};

function answer({ about, path }) {
  try {
    return ANSWERS[about](path);
  } catch ({ code }) {
    return code === "ENOENT" ? code : "EIO";
  }
}

function receive({ kind, json, question, stream, text }) {
  if (kind === "lsp") {
    process.stdout.write(`Content-Length: ${Buffer.byteLength(json)}\r\n\r\n${json}`);
  } else if (kind === "question") {
    worker.post({ kind: "answer", question, answer: answer(question) });
  } else if (kind === "output") {
    process[stream].write(text);
  } else {
    worker.terminate();
    process.stdin.destroy();
  }
}

const args = process.argv.slice(2);
const command = args[0] === "lsp" ? undefined : { folder: process.cwd(), args };
const worker = startNodeWorker(path.dirname(import.meta.dirname), receive, command);
if (!command) {
  const reader = new StreamMessageReader(process.stdin);
  reader.listen((message) => worker.post({ kind: "lsp", json: JSON.stringify(message) }));
  reader.onClose(() => worker.terminate());
}
