import { execFile } from "node:child_process";
import { homedir } from "node:os";
import * as path from "node:path";
import { promisify } from "node:util";

/** The first of the commands that is a suitable Python, and why those before it are not. */
export async function findPython(
  commands: Command[],
  probe: Probe,
  { needsNumPy = false } = {},
): Promise<{ python?: Python; rejected: string[] }> {
  const rejected: string[] = [];
  for (const command of commands) {
    const name = command.join(" ");
    try {
      const python = await probe(command);
      const [major = 0, minor = 0] = python.version;
      if (major < 3 || (major === 3 && minor < 11)) {
        rejected.push(`${name} is Python ${python.version.join(".")}`);
      } else if (needsNumPy && !python.hasNumPy) {
        rejected.push(`${name} has no NumPy`);
      } else {
        return { python, rejected };
      }
    } catch (error) {
      const missing = (error as NodeJS.ErrnoException).code === "ENOENT";
      rejected.push(`${name} ${missing ? "was not found" : "does not run as Python 3"}`);
    }
  }
  return { rejected };
}

/** A program and its first arguments. */
export type Command = string[];
export type Probe = (command: Command) => Promise<Python>;

export interface Python {
  executable: string;
  version: number[];
  hasNumPy: boolean;
}

/** Where the Python of a `.venv` would be, in `start` and each folder above it, nearest first. */
export function venvsAbove(start: string, platform: string): string[] {
  const paths = platform === "win32" ? path.win32 : path.posix;
  const python = platform === "win32" ? "Scripts/python.exe" : "bin/python";
  const parent = paths.dirname(start);
  const further = parent === start ? [] : venvsAbove(parent, platform);
  return [paths.join(start, ".venv", python), ...further];
}

/** Where to look. The version that the kernels were compiled for is fastest, so it is first. */
export function candidates(platform: string, env: NodeJS.ProcessEnv, builtFor: string): Command[] {
  const versions = [...new Set([builtFor, "3.15", "3.14", "3.13", "3.12", "3.11"])].filter(Boolean);
  if (platform === "win32") {
    const roots = [env.LOCALAPPDATA && `${env.LOCALAPPDATA}\\Programs\\Python`, env.ProgramFiles];
    const installed = versions.flatMap((version) =>
      roots
        .filter(Boolean)
        .map((root) => [`${root}\\Python${version.replace(".", "")}\\python.exe`]),
    );
    const preferred = builtFor ? [["py", `-${builtFor}`]] : [];
    return [...preferred, ["python"], ["py", "-3"], ["python3"], ...installed];
  }
  const named = versions.map((version) => `python${version}`);
  // An editor started from the desktop may lack these on its PATH. On macOS they come before
  // plain `python3`, which can be a stub that offers to install Xcode's tools.
  const folders = ["/opt/homebrew/bin", "/usr/local/bin", path.posix.join(homedir(), ".local/bin")];
  const offPath = folders.flatMap((folder) => [...named, "python3"].map((n) => `${folder}/${n}`));
  const onPath = ["python3", "python", ...named];
  const rest = platform === "darwin" ? [...named, ...offPath, ...onPath] : [...onPath, ...offPath];
  const preferred = builtFor ? [`python${builtFor}`] : [];
  return [...new Set([...preferred, ...rest])].map((program) => [program]);
}

/** The program that the setting names. One inside the workspace needs a `trustedFolder`. */
export function configuredCommand(setting: string, trustedFolder?: string): string | undefined {
  const program = setting
    .replace(/^"(.*)"$/, "$1")
    .replace(/^~(?=[\\/])/, () => homedir())
    .replace(/^\$\{workspaceFolder\}/, ".");
  if (path.isAbsolute(program) || !/[\\/]/.test(program)) return program || undefined;
  return trustedFolder && path.resolve(trustedFolder, program);
}

/** `folder` must not be the user's: Windows looks for programs there, and pyenv for a version. */
export function probeIn(folder: string): Probe {
  const script =
    "import importlib.util, json, sys; " +
    "print(json.dumps({'executable': sys.executable, 'version': sys.version_info[:3], " +
    "'hasNumPy': bool(importlib.util.find_spec('numpy'))}))";
  return async ([program = "", ...first]) => {
    const options = { cwd: folder, timeout: 30_000, windowsHide: true };
    // Not -I, which would hide a NumPy installed with `pip install --user`.
    const { stdout } = await promisify(execFile)(program, [...first, "-E", "-c", script], options);
    return JSON.parse(stdout.trim().split("\n").at(-1) ?? "") as Python;
  };
}
