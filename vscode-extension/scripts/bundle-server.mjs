// Installs the server and its libraries into bundled/.
import { execFileSync } from "node:child_process";
import { cpSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import * as path from "node:path";
import process from "node:process";

import { EXTENSION } from "./build.mjs";

export const LIBS = path.join(EXTENSION, "bundled", "libs");

export function bundleServer() {
  const python = pythonToBuildWith();
  rmSync(path.dirname(LIBS), { recursive: true, force: true });
  // pip builds in place, where an earlier build's files would find their way into this one.
  const copy = mkdtempSync(path.join(tmpdir(), "qls-"));
  try {
    const checkout = path.dirname(EXTENSION);
    const filter = (source) => source === checkout || !NOT_SOURCE.test(path.basename(source));
    cpSync(checkout, copy, { recursive: true, filter });
    const quiet = ["--quiet", "--disable-pip-version-check", "--no-warn-conflicts"];
    const install = ["-m", "pip", "install", ...quiet, "--no-compile", "--target", LIBS, copy];
    execFileSync(python, install, { stdio: "inherit" });
  } finally {
    rmSync(copy, { recursive: true, force: true });
  }
  for (const file of readdirSync(LIBS, { recursive: true })) {
    if (NOT_NEEDED.test(file)) rmSync(path.join(LIBS, file), { recursive: true, force: true });
  }
  const version = execFileSync(python, ["-c", "import sys; print('%d.%d' % sys.version_info[:2])"]);
  writeFileSync(path.join(LIBS, "..", "python-version"), version);
}

const NOT_SOURCE = /^(\..*|build|dist|vscode-extension|__pycache__|.*\.(egg-info|so|pyd))$/;
// The scripts and direct_url.json hold paths of the building machine.
const NOT_NEEDED = /^(bin|Scripts)$|[\\/](tests|direct_url\.json|RECORD)$|\.c$/;

function pythonToBuildWith() {
  const python = process.env.PYTHON || (process.platform === "win32" ? "python" : "python3");
  // npm has changed to the extension's folder, but a relative path starts where the user is.
  return /[\\/]/.test(python) ? path.resolve(process.env.INIT_CWD ?? ".", python) : python;
}
