// Compiles the extension into dist/.
import { readFileSync, rmSync } from "node:fs";
import * as path from "node:path";
import process from "node:process";
import { fileURLToPath } from "node:url";

import * as esbuild from "esbuild";

export const EXTENSION = path.resolve(path.dirname(fileURLToPath(import.meta.url)), "..");
export const PYODIDE = path.join(EXTENSION, "node_modules", "pyodide");

/** Returns the paths of the source files that went into the build. */
export async function build() {
  rmSync(path.join(EXTENSION, "dist"), { recursive: true, force: true });
  const { info } = JSON.parse(readFileSync(path.join(PYODIDE, "pyodide-lock.json"), "utf8"));
  const common = {
    absWorkingDir: EXTENSION,
    bundle: true,
    external: ["vscode"],
    loader: { ".py": "text" },
    define: { PYODIDE_INFO: JSON.stringify(info) },
    metafile: true,
  };
  const forNode = { outdir: "dist", platform: "node", target: "node20" };
  const forBrowser = {
    outdir: "dist/web",
    platform: "browser",
    target: "es2022",
    alias: { "vscode-languageclient/node": "vscode-languageclient/browser" },
  };
  const builds = [
    { ...forNode, entryPoints: { extension: "src/host/desktop.ts" } },
    { ...forNode, entryPoints: { worker: "src/pyodide/worker/node.ts" } },
    { ...forNode, entryPoints: ["src/pyodide/nodeWorker.ts"] }, // For pyodide-qls.mjs.
    { ...forBrowser, entryPoints: { extension: "src/host/web.ts" }, format: "cjs" },
    { ...forBrowser, entryPoints: { worker: "src/pyodide/worker/web.ts" } },
  ];
  const results = await Promise.all(builds.map((one) => esbuild.build({ ...common, ...one })));
  await esbuild.build({
    absWorkingDir: EXTENSION,
    entryPoints: ["webview/main.ts", "webview/page.css", "webview/page.html"],
    outdir: "dist/webview",
    bundle: true,
    target: "chrome120",
    loader: { ".html": "copy" },
  });
  return results.flatMap(({ metafile }) => Object.keys(metafile.inputs));
}

if (process.argv[1] === fileURLToPath(import.meta.url)) await build();
