import type { ExtensionContext } from "vscode";

import { registerExample } from "./example";
import { registerGraphSync } from "./graphSync";
import { registerLatticeOffers } from "./lattice/offers";
import { registerLatticePanel } from "./lattice/panel";
import { registerRun } from "./run";
import { Server } from "./server";
import { registerStatusItem } from "./statusItem";

const FEATURES = [
  registerExample,
  registerGraphSync,
  registerLatticeOffers,
  registerLatticePanel,
  registerRun,
  registerStatusItem,
];

let server: Server | undefined;

export function activate(context: ExtensionContext): void {
  server = new Server(context);
  for (const register of FEATURES) register(context, server);
  void server.restart();
}

export async function deactivate(): Promise<void> {
  await server?.stop();
}
