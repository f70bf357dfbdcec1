import * as path from "node:path";
import { Worker } from "node:worker_threads";

import type { Command, FromWorker, PythonWorker } from "./protocol";

// Python's own calls take none of it, but comparing or freeing a deep tree does.
const STACK_MB = 64;

/** Starts qls on Pyodide in a thread of this process. */
export function startNodeWorker(
  extensionFolder: string,
  receive: (message: FromWorker) => void,
  command?: Command,
): PythonWorker {
  const worker = new Worker(path.join(extensionFolder, "dist", "worker.js"), {
    resourceLimits: { stackSizeMb: STACK_MB },
  });
  worker.on("message", receive);
  worker.on("error", (error) => {
    receive({ kind: "output", stream: "stderr", text: `${String(error)}\n` });
    receive({ kind: "exit" });
  });
  const runtime = path.join(extensionFolder, "bundled", "pyodide");
  worker.postMessage({ kind: "start", runtime, command });
  return {
    post: (message) => worker.postMessage(message),
    terminate: () => void worker.terminate(),
  };
}
