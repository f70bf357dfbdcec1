// The extension's entry point under Node.
import type { ExtensionContext } from "vscode";
import { LanguageClient } from "vscode-languageclient/node";

import { activateOn } from "../extension";
import { startNodeWorker } from "../pyodide/nodeWorker";
import { pythonForRun, pythonForServer } from "../python/choose";
import { runNatively } from "../python/run";

export { deactivate } from "../extension";

export function activate(context: ExtensionContext): void {
  const launcher = context.asAbsolutePath("launch.py");
  activateOn(context, {
    newClient: (start, options) => new LanguageClient("qls", "Q_LS", start, options),
    startWorker: (receive, command) =>
      Promise.resolve(startNodeWorker(context.extensionPath, receive, command)),
    native: {
      async newClient(log, options) {
        const python = await pythonForServer(context, log);
        if (!python) return undefined;
        // Isolated, so that neither the user's folder nor PYTHONPATH can supply a module.
        const server = { command: python.executable, args: ["-I", "-X", "utf8", launcher, "lsp"] };
        const client = new LanguageClient("qls", "Q_LS", server, options);
        return { client, version: python.version.join(".") };
      },
      async run(log, run) {
        const python = await pythonForRun(context, log, run.document.uri);
        if (python) await runNatively(python.executable, launcher, run);
        return python !== undefined;
      },
    },
  });
}
