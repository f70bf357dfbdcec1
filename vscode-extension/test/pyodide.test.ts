// These need the bundle that `npm run package` or `node scripts/bundle-pyodide.mjs` builds.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import * as path from "node:path";
import { after, test } from "node:test";
import { gzipSync } from "node:zlib";

const EXAMPLES = path.resolve("..", "examples");
const folder = mkdtempSync(path.join(tmpdir(), "qls-"));
after(() => rmSync(folder, { recursive: true }));

function expectSameAsNative(args: string[], expected: RegExp): void {
  function printed(program: string, ...first: string[]): string {
    const options = { cwd: folder, encoding: "utf8" } as const;
    const { stdout, stderr } = spawnSync(program, [...first, ...args], options);
    return stdout + stderr;
  }
  const output = printed(process.execPath, path.resolve("scripts", "pyodide-qls.mjs"));
  assert.match(output, expected);
  assert.equal(output, printed(process.env.PYTHON ?? "python3", "-I", path.resolve("launch.py")));
}

test("Pyodide imports OpenQASM", () => {
  expectSameAsNative(["import", path.join(EXAMPLES, "qasm", "teleport.qasm")], /measure\[Z,Z\]/);
});

test("Pyodide checks a gzipped schedule", () => {
  const schedule = readFileSync(path.join(EXAMPLES, "schedules", "wisq.json"));
  writeFileSync(path.join(folder, "wisq.json.gz"), gzipSync(schedule));
  expectSameAsNative(["check", "wisq.json.gz"], /safe/);
});

test("Pyodide runs a program whose graph is a file, and imports nothing beside it", () => {
  writeFileSync(path.join(folder, "random.py"), "raise SystemExit('imported from the workspace')");
  const flags = ["--seed=1", "--shots=20"];
  expectSameAsNative(["run", ...flags, path.join(EXAMPLES, "layout.qls")], /true +11 /);
});
