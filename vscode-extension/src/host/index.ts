import type * as vscode from "vscode";
import type {
  BaseLanguageClient,
  LanguageClientOptions,
  MessageTransports,
} from "vscode-languageclient";

import type { Command, FromWorker, PythonWorker } from "../pyodide/protocol";

/** What differs between the desktop, which has Node, and a browser. */
export interface Host {
  /** Missing where no process can be started. */
  native?: NativePythons;
  newClient(start: () => Promise<MessageTransports>, options: LanguageClientOptions): Client;
  startWorker(receive: (message: FromWorker) => void, command?: Command): Promise<PythonWorker>;
}

export type Client = BaseLanguageClient;

/** The Pythons that are installed on the machine. */
export interface NativePythons {
  /** A client whose server runs on one, if one is suitable. */
  newClient(
    log: vscode.LogOutputChannel,
    options: LanguageClientOptions,
  ): Promise<{ client: Client; version: string } | undefined>;
  /** Runs a program on one, and says whether there was one. */
  run(log: vscode.LogOutputChannel, run: Run): Promise<boolean>;
}

/** One use of `qls run`, on the text in the editor, saved or not. */
export interface Run {
  document: vscode.TextDocument;
  /** The graph that the program was checked against: a file, or a size such as `3x2`. */
  arch: vscode.Uri | string | undefined;
  /** The files that its check has read, or looked for. */
  consulted: vscode.Uri[];
  /** The other flags. */
  flags: string[];
  print: (text: string, stream: "stdout" | "stderr") => void;
  signal: AbortSignal;
}
