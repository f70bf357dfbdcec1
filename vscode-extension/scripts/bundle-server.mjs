// Installs the server and its libraries into bundled/.
import { execFileSync } from "node:child_process";
import { cpSync, mkdtempSync, readFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import * as path from "node:path";
import process from "node:process";

import { EXTENSION } from "./build.mjs";
import { chosenPython } from "./python.mjs";

export const LIBS = path.join(EXTENSION, "bundled", "libs");

export function bundleServer() {
  const python = chosenPython();
  rmSync(path.dirname(LIBS), { recursive: true, force: true });
  installCheckout(python, LIBS);
  if (!process.env.QLS_PURE_PYTHON) addKernelForOtherVersions(python);
  install(python, LIBS, [...FOR_ANY_MACHINE, ...requirements()]);
  for (const file of readdirSync(LIBS, { recursive: true })) {
    if (NOT_NEEDED.test(file)) rmSync(path.join(LIBS, file), { recursive: true, force: true });
  }
  const version = execFileSync(python, ["-c", "import sys; print('%d.%d' % sys.version_info[:2])"]);
  writeFileSync(path.join(LIBS, "..", "python-version"), version);
}

/** Python prefers a module built for its own version, and takes one on the stable ABI otherwise. */
function addKernelForOtherVersions(python) {
  inTemporaryFolder((folder) => {
    installCheckout(python, folder, { QLS_STABLE_ABI: "1" });
    for (const file of readdirSync(folder, { recursive: true })) {
      if (/\.(so|pyd)$/.test(file)) cpSync(path.join(folder, file), path.join(LIBS, file));
    }
  });
}

function installCheckout(python, target, environment = {}) {
  // pip builds in place, where an earlier build's files would find their way into this one.
  inTemporaryFolder((copy) => {
    const checkout = path.dirname(EXTENSION);
    const filter = (source) => source === checkout || !NOT_SOURCE.test(path.basename(source));
    cpSync(checkout, copy, { recursive: true, filter });
    install(python, target, ["--no-deps", copy], environment);
  });
}

function inTemporaryFolder(work) {
  const folder = mkdtempSync(path.join(tmpdir(), "qls-"));
  try {
    work(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

function install(python, target, what, environment = {}) {
  const quiet = ["--quiet", "--disable-pip-version-check", "--no-warn-conflicts"];
  const command = ["-m", "pip", "install", ...quiet, "--no-compile", "--target", target, ...what];
  execFileSync(python, command, { stdio: "inherit", env: { ...process.env, ...environment } });
}

/** What the installed qls needs, without its extras, which are not pure Python. */
function requirements() {
  const info = readdirSync(LIBS).find((entry) => entry.endsWith(".dist-info"));
  const metadata = readFileSync(path.join(LIBS, info, "METADATA"), "utf8");
  const wanted = /^Requires-Dist: ([^;\r\n]+)$/gm;
  return [...metadata.matchAll(wanted)].map((match) => match[1]);
}

// The libraries must suit the oldest Python that a user may have, not the one that builds.
const FOR_ANY_MACHINE = ["--python-version=3.11", "--platform=any", "--only-binary=:all:"];
const NOT_SOURCE = /^(\..*|build|dist|vscode-extension|__pycache__|.*\.(egg-info|so|pyd))$/;
// The scripts and direct_url.json hold paths of the building machine.
const NOT_NEEDED = /^(bin|Scripts)$|[\\/](tests|direct_url\.json|RECORD)$|\.(c|pxd)$/;
