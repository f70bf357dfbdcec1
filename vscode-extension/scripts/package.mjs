// Writes qls.vsix. PYTHON names the Python that builds the bundled server.
import { copyFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import * as path from "node:path";

import vsce from "@vscode/vsce";

import { EXTENSION, build } from "./build.mjs";
import { bundlePyodide } from "./bundle-pyodide.mjs";
import { bundleServer } from "./bundle-server.mjs";
import { notices } from "./notices.mjs";

const VSIX = path.join(EXTENSION, "qls.vsix");
const MOST_BYTES = 20_000_000;

const inputs = await build();
bundleServer();
await bundlePyodide();
copyFileSync(path.join(EXTENSION, "..", "LICENSE"), path.join(EXTENSION, "LICENSE"));
writeFileSync(path.join(EXTENSION, "ThirdPartyNotices.txt"), notices(inputs));
await vsce.createVSIX({
  cwd: EXTENSION,
  packagePath: VSIX,
  dependencies: false,
  allowMissingRepository: true,
  rewriteRelativeLinks: false, // It takes `measure[Z,Z](a, b)` for a link.
});
const { size } = statSync(VSIX);
if (size >= MOST_BYTES) {
  rmSync(VSIX);
  throw new Error(`the .vsix has ${size} bytes, and must stay under ${MOST_BYTES}`);
}
