import type { ExtensionContext } from "vscode";

import { registerExample } from "./example";
import { registerExplanations } from "./explanations";
import { registerGraphSync } from "./graphSync";
import type { Host } from "./host";
import { registerImport } from "./import";
import { registerLatticeOffers } from "./lattice/offers";
import { registerLatticePanel } from "./lattice/panel";
import { registerBundledFiles } from "./pyodide/bundledFiles";
import { registerRun } from "./run";
import { registerScheduleEditor } from "./schedule/editor";
import { Server } from "./server";
import { registerStarting } from "./starting";
import { registerStatusItem } from "./statusItem";

const FEATURES = [
  registerBundledFiles,
  registerExample,
  registerExplanations,
  registerGraphSync,
  registerImport,
  registerLatticeOffers,
  registerLatticePanel,
  registerRun,
  registerScheduleEditor,
  registerStarting,
  registerStatusItem,
];

let server: Server | undefined;

export function activateOn(context: ExtensionContext, host: Host): void {
  server = new Server(context, host);
  for (const register of FEATURES) register(context, server);
}

export async function deactivate(): Promise<void> {
  await server?.stop();
}
