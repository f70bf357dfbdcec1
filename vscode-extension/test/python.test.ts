import assert from "node:assert/strict";
import { homedir, tmpdir } from "node:os";
import * as path from "node:path";
import { test } from "node:test";

import {
  type Probe,
  candidates,
  configuredCommand,
  findPython,
  probeIn,
  venvsAbove,
} from "../src/python/search";

function machineWith(versions: Record<string, number[]>, withNumPy: string[] = []): Probe {
  return (command) => {
    const executable = command.join(" ");
    const version = versions[executable];
    return version
      ? Promise.resolve({ executable, version, hasNumPy: withNumPy.includes(executable) })
      : Promise.reject(Object.assign(new Error(), { code: "ENOENT" }));
  };
}

async function chosenOn(platform: string, versions: Record<string, number[]>) {
  const commands = candidates(platform, { LOCALAPPDATA: "C:\\Local" }, "3.12");
  return (await findPython(commands, machineWith(versions))).python?.executable;
}

test("an old Python is passed over", async () => {
  assert.equal(await chosenOn("linux", { python3: [3, 9, 2], python: [3, 11, 0] }), "python");
  assert.equal(await chosenOn("linux", { python3: [3, 10, 9] }), undefined);
});

test("a Python newer than any that is listed will do", async () => {
  assert.equal(await chosenOn("linux", { python3: [3, 20, 0] }), "python3");
});

test("the version that the kernels were built for comes first", async () => {
  const versions = { "python3.13": [3, 13, 0], "python3.12": [3, 12, 1] };
  assert.equal(await chosenOn("linux", versions), "python3.12");
});

test("Homebrew's Python is found off the PATH", async () => {
  const brew = "/opt/homebrew/bin/python3";
  assert.equal(await chosenOn("darwin", { python3: [3, 9, 6], [brew]: [3, 13, 1] }), brew);
});

test("Windows has its launcher, and installs that are off the PATH", async () => {
  assert.equal(await chosenOn("win32", { "py -3": [3, 13, 0] }), "py -3");
  const installed = "C:\\Local\\Programs\\Python\\Python311\\python.exe";
  assert.equal(await chosenOn("win32", { [installed]: [3, 11, 9] }), installed);
});

test("each rejection has its reason", async () => {
  const old = await findPython([["python3"]], machineWith({ python3: [3, 9, 2] }));
  assert.deepEqual(old.rejected, ["python3 is Python 3.9.2"]);
  const real = await findPython([["no-such-python"], [process.execPath]], probeIn(tmpdir()));
  assert.deepEqual(real, {
    rejected: ["no-such-python was not found", `${process.execPath} does not run as Python 3`],
  });
});

test("Run passes over a Python without NumPy, and the server does not", async () => {
  const probe = machineWith({ bare: [3, 12, 0], old: [3, 9, 0], full: [3, 11, 0] }, ["old", "full"]);
  const commands = [["bare"], ["old"], ["full"]];
  assert.equal((await findPython(commands, probe)).python?.executable, "bare");
  const { python, rejected } = await findPython(commands, probe, { needsNumPy: true });
  assert.equal(python?.executable, "full");
  assert.deepEqual(rejected, ["bare has no NumPy", "old is Python 3.9.0"]);
});

test("with no version to prefer, the PATH's own Python comes first", () => {
  assert.deepEqual(candidates("linux", {}, "")[0], ["python3"]);
  assert.deepEqual(candidates("win32", {}, "")[0], ["python"]);
});

test("the nearest .venv comes first", () => {
  assert.deepEqual(venvsAbove("/a", "linux"), ["/a/.venv/bin/python", "/.venv/bin/python"]);
  assert.deepEqual(venvsAbove("C:\\a", "win32"), [
    "C:\\a\\.venv\\Scripts\\python.exe",
    "C:\\.venv\\Scripts\\python.exe",
  ]);
});

test("the setting is a command or a path", () => {
  const folder = path.resolve("project");
  const venv = path.join(folder, ".venv", "python");
  assert.equal(configuredCommand("", folder), undefined);
  assert.equal(configuredCommand("python3.12", folder), "python3.12");
  assert.equal(configuredCommand(`"${venv}"`), venv);
  assert.equal(configuredCommand("~/python"), `${homedir()}/python`);
  assert.equal(configuredCommand(".venv/python", folder), venv);
  assert.equal(configuredCommand("${workspaceFolder}/.venv/python", folder), venv);
});

test("a program inside an untrusted workspace is never run", () => {
  assert.equal(configuredCommand(".venv/python"), undefined);
  assert.equal(configuredCommand("${workspaceFolder}/python"), undefined);
});
