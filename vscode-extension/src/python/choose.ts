import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import * as vscode from "vscode";

import {
  type Command,
  candidates,
  configuredCommand,
  findPython,
  probeIn,
  venvsAbove,
} from "./search";

/**
 * The Python to run the server with. If there is none, the user is told so.
 *
 * The server needs no packages, so the machine's own Pythons come before the user's environments:
 * among them is the version that the kernels were compiled for.
 */
export async function pythonForServer(
  context: vscode.ExtensionContext,
  log: vscode.LogOutputChannel,
): Promise<string | undefined> {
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
    return python.executable;
  }
  for (const reason of first.rejected) log.error(reason);
  void explain(
    configured
      ? "Q_LS needs Python 3.11 or newer, but the setting qls.python gives none: " +
          `${first.rejected[0]}.`
      : "Q_LS needs Python 3.11 or newer, and none was found. " +
          "Install one and run “Q_LS: Restart Server”, or give its path in the setting qls.python.",
  );
  return undefined;
}

/**
 * The first Python with NumPy among the setting, the Python extension's interpreter, the
 * workspace's `.venv` and PATH. If there is none, the user is told so.
 */
export async function pythonForRun(
  context: vscode.ExtensionContext,
  log: vscode.LogOutputChannel,
  program: vscode.Uri,
): Promise<string | undefined> {
  const configured = fromSetting(log);
  const commands = [
    ...(configured ? [[configured]] : []),
    ...(await environments(log, program)),
    ...candidates(process.platform, process.env, ""),
  ];
  const probe = probeIn(context.extensionPath);
  const { python, rejected } = await findPython(commands, probe, { needsNumPy: true });
  if (python) {
    log.info(`Running with Python ${python.version.join(".")} at ${python.executable}`);
    return python.executable;
  }
  for (const reason of rejected) log.warn(reason);

  // Trusting a window says nothing of the folders around a file that was opened on its own.
  const [nearby] = vscode.workspace.isTrusted ? venvsOf(program) : [];
  if (nearby && !commands.flat().includes(nearby)) {
    const question =
      "Running a program needs a Python with NumPy. " +
      `Use ${nearby}, which is outside the workspace?`;
    if (!(await vscode.window.showWarningMessage(question, { modal: true }, "Use It"))) return;
    allowed.add(nearby);
    return pythonForRun(context, log, program);
  }
  void explain(
    "Running a program needs NumPy, and no Python that was found has it. " +
      (vscode.workspace.isTrusted ? "" : "A .venv is used only in a trusted workspace. ") +
      "Install it with “pip install numpy”, or name a Python that has it in the setting " +
      "qls.python. Checking works without it.",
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

/** The Pythons outside the workspace that the user has agreed to, until the window closes. */
const allowed = new Set<string>();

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
  const isOurs = (python: string) =>
    allowed.has(python) || vscode.workspace.getWorkspaceFolder(vscode.Uri.file(python));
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
