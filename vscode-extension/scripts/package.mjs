// Writes qls.vsix. PYTHON names the Python that builds the bundled server.
import { copyFileSync, writeFileSync } from "node:fs";
import * as path from "node:path";

import vsce from "@vscode/vsce";

import { EXTENSION, build } from "./build.mjs";
import { bundleServer } from "./bundle-server.mjs";
import { notices } from "./notices.mjs";

const inputs = await build();
bundleServer();
copyFileSync(path.join(EXTENSION, "..", "LICENSE"), path.join(EXTENSION, "LICENSE"));
writeFileSync(path.join(EXTENSION, "ThirdPartyNotices.txt"), notices(inputs));
await vsce.createVSIX({
  cwd: EXTENSION,
  packagePath: path.join(EXTENSION, "qls.vsix"),
  dependencies: false,
  allowMissingRepository: true,
  rewriteRelativeLinks: false, // It takes `measure[Z,Z](a, b)` for a link.
});
