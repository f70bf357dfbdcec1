import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { copyFileSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import * as path from "node:path";
import { test } from "node:test";

function python(...words: string[]): string {
  return execFileSync(process.env.PYTHON ?? "python3", ["-I", ...words], {
    encoding: "utf8",
  }).trim();
}

for (const [index, kind] of ["this Python", "the stable ABI"].entries()) {
  test(`a kernel for ${kind} that does not load gives way to its source`, (context) => {
    const folder = mkdtempSync(path.join(tmpdir(), "qls-"));
    context.after(() => rmSync(folder, { recursive: true }));
    const qls = path.join(folder, "bundled", "libs", "qls");
    const suffix = python("-c", `import importlib.machinery as m; print(m.EXTENSION_SUFFIXES[${index}])`);
    const files = {
      "__init__.py": "",
      "__main__.py": "import math, qls.kernel",
      "kernel.py": "print('from source')",
      [`kernel${suffix}`]: "built for another machine",
    };
    mkdirSync(qls, { recursive: true });
    for (const [name, text] of Object.entries(files)) writeFileSync(path.join(qls, name), text);
    copyFileSync("launch.py", path.join(folder, "launch.py"));
    assert.equal(python(path.join(folder, "launch.py")), "from source");
  });
}
