// Compiles the extension into dist/.
import { rmSync } from "node:fs";
import * as path from "node:path";
import process from "node:process";
import { fileURLToPath } from "node:url";

import * as esbuild from "esbuild";

export const EXTENSION = path.resolve(path.dirname(fileURLToPath(import.meta.url)), "..");

/** Returns the paths of the source files that went into the build. */
export async function build() {
  rmSync(path.join(EXTENSION, "dist"), { recursive: true, force: true });
  const { metafile } = await esbuild.build({
    absWorkingDir: EXTENSION,
    entryPoints: ["src/extension.ts"],
    outdir: "dist",
    bundle: true,
    platform: "node",
    target: "node20",
    external: ["vscode"],
    metafile: true,
  });
  await esbuild.build({
    absWorkingDir: EXTENSION,
    entryPoints: ["webview/main.ts", "webview/page.css", "webview/page.html"],
    outdir: "dist/webview",
    bundle: true,
    target: "chrome120",
    loader: { ".html": "copy" },
  });
  return Object.keys(metafile.inputs);
}

if (process.argv[1] === fileURLToPath(import.meta.url)) await build();
