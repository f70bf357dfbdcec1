import type { ExtensionContext } from "vscode";

import { registerExample } from "./example";
import { registerGraphSync } from "./graphSync";
import { Server } from "./server";
import { registerStatusItem } from "./statusItem";

let server: Server | undefined;

export function activate(context: ExtensionContext): void {
  server = new Server(context);
  for (const register of [registerStatusItem, registerGraphSync, registerExample]) {
    register(context, server);
  }
  void server.restart();
}

export async function deactivate(): Promise<void> {
  await server?.stop();
}
