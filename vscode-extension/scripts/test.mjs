// test.mjs FOLDER [NAME...]: compiles FOLDER/*.test.ts, or the named ones, and runs them in turn.
import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import process from "node:process";

import * as esbuild from "esbuild";

import { EXTENSION } from "./build.mjs";
import { chosenPython } from "./python.mjs";

process.env.PYTHON = chosenPython();
process.chdir(EXTENSION);
const [folder, ...chosen] = process.argv.slice(2);
const all = readdirSync(folder).flatMap((file) => /^(.*)\.test\.ts$/.exec(file)?.[1] ?? []);
const names = chosen.length > 0 ? chosen : all;

await esbuild.build({
  entryPoints: names.map((name) => `${folder}/${name}.test.ts`),
  outdir: `out/${folder}`,
  bundle: true,
  packages: "external",
  platform: "node",
  sourcemap: "inline",
});
const flags = ["--enable-source-maps", "--test", "--test-concurrency=1", "--test-reporter=spec"];
const tests = names.map((name) => `out/${folder}/${name}.test.js`);
process.exit(spawnSync(process.execPath, [...flags, ...tests], { stdio: "inherit" }).status ?? 1);
