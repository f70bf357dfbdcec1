import * as vscode from "vscode";
import { type LanguageClientOptions, State, type StaticFeature } from "vscode-languageclient";

import { EXPLANATION_URI } from "./explanations";
import type { Client, Host } from "./host";
import { programs, virtualSchemes } from "./languages";
import { pyodideServer } from "./pyodide/client";

/** The language server, through crashes and restarts. */
export class Server {
  readonly log = vscode.window.createOutputChannel("Q_LS", { log: true });
  /** Why there is no server, once it is clear that there will be none. */
  problem: string | undefined;
  /** The version of the installed Python that runs it. With none, it runs on Pyodide. */
  nativePython: string | undefined;

  private current: Client | undefined;
  private servedSchemes = "";
  private isNeeded = false;
  private transitions = Promise.resolve();
  private readonly statuses = new Map<string, Status>();
  private readonly stateChanged = new vscode.EventEmitter<void>();
  private readonly statusChanged = new vscode.EventEmitter<Status>();

  /** A server has started or stopped. A new one knows nothing that the old one was told. */
  readonly onDidChangeState = this.stateChanged.event;
  /** A program has been checked. */
  readonly onDidCheck = this.statusChanged.event;

  constructor(
    context: vscode.ExtensionContext,
    readonly host: Host,
  ) {
    context.subscriptions.push(
      this.log,
      vscode.commands.registerCommand("qls.restart", () => this.restart()),
      vscode.commands.registerCommand("qls.showLog", () => this.log.show()),
      vscode.workspace.onDidCloseTextDocument(({ uri }) => this.statuses.delete(uri.toString())),
      vscode.workspace.onDidGrantWorkspaceTrust(() => this.isNeeded && this.restart()),
      vscode.workspace.onDidChangeWorkspaceFolders(() => {
        if (this.isNeeded && virtualSchemes().join() !== this.servedSchemes) void this.restart();
      }),
      vscode.workspace.onDidChangeConfiguration((event) => {
        if (event.affectsConfiguration("qls.python")) void this.restart();
      }),
    );
  }

  /** The client, while the server is running. */
  get client(): Client | undefined {
    return this.current?.isRunning() ? this.current : undefined;
  }

  /** Missing where an installed Python would be of no use, since it could not read the files. */
  get nativePythons(): Host["native"] {
    return virtualSchemes().length > 0 ? undefined : this.host.native;
  }

  /** The outcome of the document's last check, which may be of an earlier version. */
  status(document: vscode.TextDocument): Status | undefined {
    return this.statuses.get(document.uri.toString());
  }

  /** The outcome for the document as it is now, once there is one. */
  async checked(document: vscode.TextDocument, signal: AbortSignal): Promise<Status> {
    for (;;) {
      const status = this.status(document);
      if (status?.version === document.version) return status;
      if (this.problem) throw new Error(this.problem);
      await new Promise((resolve) => setTimeout(resolve, 50));
      signal.throwIfAborted();
    }
  }

  /** Starts it, unless that has been tried. */
  need(): void {
    if (!this.isNeeded) void this.restart();
  }

  restart(): Promise<void> {
    this.isNeeded = true;
    void this.stop();
    return (this.transitions = this.transitions.then(() => this.start()));
  }

  stop(): Promise<void> {
    return (this.transitions = this.transitions.then(async () => {
      const client = this.current;
      this.current = undefined;
      this.enter(undefined);
      // The client kills a server that does not stop when asked.
      await client?.dispose().catch((error) => this.log.warn(String(error)));
    }));
  }

  private async start(): Promise<void> {
    const options: LanguageClientOptions = {
      documentSelector: programs(),
      outputChannel: this.log,
      initializationOptions: () => {
        const settings = vscode.workspace.getConfiguration("qls", null);
        return {
          arch: settings.get("arch"),
          checkWorkspace: settings.get("checkWorkspace"),
          trusted: vscode.workspace.isTrusted,
          explanationUri: EXPLANATION_URI,
        };
      },
      synchronize: { configurationSection: "qls" },
    };
    this.servedSchemes = virtualSchemes().join();
    const native = await this.nativePythons?.newClient(this.log, options);
    this.nativePython = native?.version;
    if (!native) this.log.info("Using the built-in Python, Pyodide");
    const client =
      native?.client ?? this.host.newClient(() => pyodideServer(this.host, this.log), options);
    client.registerFeature(LENS_COMMANDS);
    this.current = client;
    client.onNotification("qls/status", (status: Status) => {
      this.statuses.set(vscode.Uri.parse(status.uri).toString(), status);
      this.statusChanged.fire(status);
    });
    // The client restarts a crashed server, unless it crashes five times in three minutes.
    client.onDidChangeState(({ newState }) => {
      const down = newState === State.Stopped || newState === State.StartFailed;
      if (client === this.current) this.enter(down ? "the server has stopped" : undefined);
    });
    await client.start().catch((error) => this.log.error(String(error)));
  }

  private enter(problem: string | undefined): void {
    this.problem = problem;
    this.statuses.clear();
    this.stateChanged.fire();
  }
}

/** Tells the server which commands its code lenses may name. */
const LENS_COMMANDS: StaticFeature = {
  fillClientCapabilities(capabilities) {
    capabilities.experimental = { qlsCommands: ["qls.showLattice", "qls.run"] };
  },
  getState: () => ({ kind: "static" }),
  initialize() {},
  clear() {},
};

/** The parameters of the `qls/status` notification. */
export interface Status {
  uri: string;
  version: number;
  verdict: "safe" | "unsafe" | "error" | "unchecked";
  arch: string | null;
  archUri: string | null;
  /** The files whose contents, or absence, decide which graph the program has. */
  consultedUris: string[];
}
