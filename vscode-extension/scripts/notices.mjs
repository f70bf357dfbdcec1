// Gathers the licences of everything that the .vsix bundles.
import { readFileSync, readdirSync, statSync } from "node:fs";
import * as path from "node:path";

import licences from "spdx-license-list/full.js";

import { EXTENSION } from "./build.mjs";
import { LIBS } from "./bundle-server.mjs";
import { IN_PYODIDE, WHEELS } from "./unlabelled.mjs";

/** `inputs` are the files that esbuild read. Throws if a library comes with no licence. */
export function notices(inputs) {
  const npm = inputs.flatMap((file) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? []);
  const libraries = [...new Set(npm)].map((relative) => {
    const folder = path.join(EXTENSION, relative);
    const { name, version } = JSON.parse(readFileSync(path.join(folder, "package.json"), "utf8"));
    return notice(`${name} ${version}`, folder, readdirSync(folder));
  });
  for (const entry of readdirSync(LIBS)) {
    const [, name, version] = /^(.+?)-(.+)\.dist-info$/.exec(entry) ?? [];
    if (name in WHEELS) {
      libraries.push(standardNotice([`${name} ${version}`, ...WHEELS[name]]));
    } else if (name && name !== "qls") {
      const folder = path.join(LIBS, entry);
      libraries.push(
        notice(`${name} ${version}`, folder, readdirSync(folder, { recursive: true })),
      );
    }
  }
  libraries.push(...IN_PYODIDE.map(standardNotice));
  return ["This extension bundles the libraries below.\n", ...libraries.sort()].join("\n");
}

function notice(title, folder, files) {
  const texts = files
    .filter((file) => /^(licen[cs]e|copying|notice|thirdpartynotices)/i.test(path.basename(file)))
    .map((file) => path.join(folder, file))
    .filter((file) => statSync(file).isFile())
    .map((file) => readFileSync(file, "utf8").trim());
  if (texts.length === 0) throw new Error(`${title} comes with no licence file`);
  return section(title, texts);
}

function standardNotice([title, licence, holders]) {
  const text = licences[licence].licenseText.replace(/^Copyright .*(<year>|YEAR).*\n+/m, "");
  return section(title, [`Copyright: ${holders}`, text.trim()]);
}

function section(title, texts) {
  const rule = "=".repeat(80);
  return `${rule}\n${title}\n${rule}\n\n${texts.join("\n\n")}\n`;
}
