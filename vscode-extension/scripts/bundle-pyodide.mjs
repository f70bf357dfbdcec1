// Puts Pyodide into bundled/pyodide, with the server and its libraries in its standard library.
import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import * as path from "node:path";
import process from "node:process";
import { fileURLToPath } from "node:url";

import { loadPyodide } from "pyodide";

import { EXTENSION, PYODIDE, build } from "./build.mjs";
import { LIBS, bundleServer } from "./bundle-server.mjs";

export async function bundlePyodide() {
  const target = path.join(EXTENSION, "bundled", "pyodide");
  mkdirSync(target, { recursive: true });
  for (const name of ["pyodide.mjs", "pyodide.asm.mjs", "pyodide.asm.wasm"]) {
    copyFileSync(path.join(PYODIDE, name), path.join(target, name));
  }
  // Bytecode suits only the Python that wrote it, so Pyodide compiles its own.
  const pyodide = await loadPyodide({ env: { PYTHONDONTWRITEBYTECODE: "1" } });
  pyodide.mountNodeFS("/libs", LIBS);
  pyodide.runPython(readFileSync(path.join(EXTENSION, "scripts", "pack_library.py"), "utf8"));
  writeFileSync(path.join(target, "python_stdlib.zip"), pyodide.FS.readFile("/packed.zip"));
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  await build();
  bundleServer();
  await bundlePyodide();
}
