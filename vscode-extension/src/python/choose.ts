import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import * as vscode from "vscode";

import {
  type Command,
  type Python,
  candidates,
  configuredCommand,
  findPython,
  probeIn,
  venvsAbove,
} from "./search";

/**
 * The Python to run the server with. The user is told if the setting names an unsuitable one.
 *
 * The server needs no packages, so the machine's own Pythons come before the user's environments:
 * among them is the version that the kernels were compiled for.
 */
export async function pythonForServer(
  context: vscode.ExtensionContext,
  log: vscode.LogOutputChannel,
): Promise<Python | undefined> {
  const probe = probeIn(context.extensionPath);
  const configured = fromSetting(log);
  const builtFor = await readFile(context.asAbsolutePath("bundled/python-version"), "utf8").catch(
    () => "",
  );
  const installed = candidates(process.platform, process.env, builtFor.trim());
  const first = await findPython(configured ? [[configured]] : installed, probe);
  const python =
    first.python ??
    (configured ? undefined : (await findPython(await environments(log), probe)).python);
  if (python) {
    log.info(`Using Python ${python.version.join(".")} at ${python.executable}`);
    return python;
  }
  for (const reason of first.rejected) log.info(reason);
  if (configured) {
    void explain(
      `The setting qls.python gives no Python 3.11 or newer: ${first.rejected[0]}. ` +
        "Q_LS uses its slower, built-in Python instead.",
    );
  }
  return undefined;
}

/**
 * The first Python with NumPy among the setting, the Python extension's interpreter, the
 * workspace's `.venv` and PATH, or else the first without it.
 */
export async function pythonForRun(
  context: vscode.ExtensionContext,
  log: vscode.LogOutputChannel,
  program: vscode.Uri,
): Promise<Python | undefined> {
  const configured = fromSetting(log);
  const commands = [
    ...(configured ? [[configured]] : []),
    ...(await environments(log, program)),
    ...candidates(process.platform, process.env, ""),
  ];
  const probe = probeIn(context.extensionPath);
  const python =
    (await findPython(commands, probe, { needsNumPy: true })).python ??
    (await findPython(commands, probe)).python;
  if (python) log.info(`Running with Python ${python.version.join(".")} at ${python.executable}`);
  return python;
}

/** Shows a problem that choosing another Python may solve. */
async function explain(message: string): Promise<void> {
  const choice = await vscode.window.showWarningMessage(message, "Open Setting", "Show Log");
  if (choice === "Open Setting") {
    await vscode.commands.executeCommand("workbench.action.openSettings", "qls.python");
  } else if (choice === "Show Log") {
    await vscode.commands.executeCommand("qls.showLog");
  }
}

function fromSetting(log: vscode.LogOutputChannel): string | undefined {
  const setting = vscode.workspace.getConfiguration("qls").get("python", "").trim();
  const folder = vscode.workspace.workspaceFolders?.[0]?.uri.fsPath;
  const configured = configuredCommand(setting, vscode.workspace.isTrusted ? folder : undefined);
  if (setting && !configured) {
    log.warn(`qls.python is ignored: ${setting} needs a trusted workspace folder`);
  }
  return configured;
}

/** A workspace decides what these are, so an untrusted one has none. */
async function environments(
  log: vscode.LogOutputChannel,
  program?: vscode.Uri,
): Promise<Command[]> {
  if (!vscode.workspace.isTrusted) return [];
  const selected = await selectedInterpreter(program).catch((error) => {
    log.warn(`The Python extension names no interpreter: ${String(error)}`);
  });
  const isOurs = (python: string) => vscode.workspace.getWorkspaceFolder(vscode.Uri.file(python));
  const folders = (vscode.workspace.workspaceFolders ?? []).map(({ uri }) => uri);
  const venvs = [...(program ? [program] : []), ...folders].flatMap(venvsOf).filter(isOurs);
  return [...new Set([...(selected ? [selected] : []), ...venvs])].map((python) => [python]);
}

function venvsOf({ scheme, fsPath }: vscode.Uri): string[] {
  return scheme === "file" ? venvsAbove(fsPath, process.platform).filter(existsSync) : [];
}

async function selectedInterpreter(program?: vscode.Uri): Promise<string | undefined> {
  const extension = vscode.extensions.getExtension<PythonExtension>("ms-python.python");
  if (!extension) return undefined;
  const { environments } = await extension.activate();
  // The active path may be an environment's folder, and not its executable.
  const active = environments.getActiveEnvironmentPath(program);
  return (await environments.resolveEnvironment(active))?.executable.uri?.fsPath;
}

/** The part of the Python extension's API that is used here. */
interface PythonExtension {
  environments: {
    getActiveEnvironmentPath(resource?: vscode.Uri): object;
    resolveEnvironment(path: object): Promise<{ executable: { uri?: vscode.Uri } } | undefined>;
  };
}
