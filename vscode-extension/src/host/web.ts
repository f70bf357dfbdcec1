// The extension's entry point in a browser.
import * as vscode from "vscode";
import { LanguageClient } from "vscode-languageclient/browser";

import { activateOn } from "../extension";
import type { FromWorker } from "../pyodide/protocol";

export { deactivate } from "../extension";

const RUNTIME = ["pyodide.mjs", "pyodide.asm.mjs", "pyodide.asm.wasm", "python_stdlib.zip"];

export function activate(context: vscode.ExtensionContext): void {
  async function read(...path: string[]): Promise<Uint8Array<ArrayBuffer>> {
    const uri = vscode.Uri.joinPath(context.extensionUri, ...path);
    return new Uint8Array(await vscode.workspace.fs.readFile(uri));
  }

  activateOn(context, {
    newClient: (start, options) => new LanguageClient("qls", "Q_LS", start, options),
    async startWorker(receive, command) {
      const [script, ...files] = await Promise.all([
        read("dist", "web", "worker.js"),
        ...RUNTIME.map((name) => read("bundled", "pyodide", name)),
      ]);
      // The extension's own address will not do when it is installed on a remote machine.
      const worker = new Worker(URL.createObjectURL(new Blob([script], { type: "text/javascript" })));
      worker.onmessage = ({ data }: MessageEvent<FromWorker>) => receive(data);
      worker.onerror = ({ message }) => {
        receive({ kind: "output", stream: "stderr", text: `${message}\n` });
        receive({ kind: "exit" });
      };
      const runtime = Object.fromEntries(RUNTIME.map((name, index) => [name, files[index]]));
      const buffers = files.map(({ buffer }) => buffer);
      worker.postMessage({ kind: "start", runtime, command }, buffers);
      return { post: (message) => worker.postMessage(message), terminate: () => worker.terminate() };
    },
  });
}
