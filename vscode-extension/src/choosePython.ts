import { readFile } from "node:fs/promises";
import * as vscode from "vscode";

import { candidates, configuredCommand, findPython, probeIn } from "./python";

/** The Python to run the server with. If there is none, the user is told so. */
export async function choosePython(
  context: vscode.ExtensionContext,
  log: vscode.LogOutputChannel,
): Promise<string | undefined> {
  const setting = vscode.workspace.getConfiguration("qls").get("python", "").trim();
  const folder = vscode.workspace.workspaceFolders?.[0]?.uri.fsPath;
  const configured = configuredCommand(setting, vscode.workspace.isTrusted ? folder : undefined);
  if (setting && !configured) {
    log.warn(`qls.python is ignored: ${setting} needs a trusted workspace folder`);
  }
  const builtFor = await readFile(context.asAbsolutePath("bundled/python-version"), "utf8").catch(
    () => "",
  );
  const commands = configured
    ? [[configured]]
    : candidates(process.platform, process.env, builtFor.trim());

  const { python, rejected } = await findPython(commands, probeIn(context.extensionPath));
  if (python) {
    log.info(`Using Python ${python.version.join(".")} at ${python.executable}`);
    return python.executable;
  }
  for (const reason of rejected) log.error(reason);
  void explain(
    configured
      ? `Q_LS needs Python 3.11 or newer, but the setting qls.python gives none: ${rejected[0]}.`
      : "Q_LS needs Python 3.11 or newer, and none was found. " +
          "Install one and run “Q_LS: Restart Server”, or give its path in the setting qls.python.",
  );
  return undefined;
}

/** Shows a problem that choosing another Python may solve. */
export async function explain(message: string): Promise<void> {
  const choice = await vscode.window.showErrorMessage(message, "Open Setting", "Show Log");
  if (choice === "Open Setting") {
    await vscode.commands.executeCommand("workbench.action.openSettings", "qls.python");
  } else if (choice === "Show Log") {
    await vscode.commands.executeCommand("qls.showLog");
  }
}
