import type { PyodideConfig } from "pyodide";

import type { Runtime, ToWorker } from "../protocol";
import { runWorker } from "./main";

const receive = runWorker({
  post: (message) => postMessage(message),
  soon(callback) {
    // A timer would wait 4 ms at least, and far longer in a hidden tab.
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => {
      port1.close();
      callback();
    };
    port2.postMessage(null);
  },
  async load(runtime, options) {
    const files = runtime as Exclude<Runtime, string>;
    const blob = (name: string, type: string) => new Blob([files[name] ?? ""], { type });
    const script = (name: string) => import(URL.createObjectURL(blob(name, "text/javascript")));
    Object.assign(globalThis, {
      // Only the editor can read the extension's files wherever they are, so it has sent them.
      fetch: (url: URL) =>
        Promise.resolve(new Response(blob(url.pathname.slice(1), "application/wasm"))),
      // VS Code starts only classic workers. Pyodide refuses those, though `import` works in them.
      importScripts: undefined,
    });
    const { loadPyodide } = (await script("pyodide.mjs")) as typeof import("pyodide");
    const { default: createPyodideModule } = (await script("pyodide.asm.mjs")) as {
      default: PyodideConfig["createPyodideModule"];
    };
    return loadPyodide({ ...options, indexURL: "file:///", createPyodideModule });
  },
});

onmessage = ({ data }: MessageEvent<ToWorker>) => receive(data);
