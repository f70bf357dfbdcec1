import * as path from "node:path";
import { pathToFileURL } from "node:url";
import { type MessagePort, parentPort, receiveMessageOnPort } from "node:worker_threads";

import type { ToWorker } from "../protocol";
import { runWorker } from "./main";

const parent = parentPort as MessagePort;
// Without this, Pyodide would import a package for sockets that the extension does not carry.
globalThis.require = require;

parent.on(
  "message",
  runWorker({
    post: (message) => parent.postMessage(message),
    soon: setImmediate,
    poll: () => receiveMessageOnPort(parent)?.message as ToWorker | undefined,
    async load(runtime, options) {
      const indexURL = runtime as string;
      const loader = pathToFileURL(path.join(indexURL, "pyodide.mjs")).href;
      const { loadPyodide } = (await import(loader)) as typeof import("pyodide");
      return loadPyodide({ ...options, indexURL });
    },
  }),
);
