// The extension's side of a worker that runs qls on Pyodide.
import * as vscode from "vscode";
import {
  AbstractMessageReader,
  AbstractMessageWriter,
  type DataCallback,
  type Message,
  type MessageTransports,
} from "vscode-languageclient";

import type { Host } from "../host";
import { answer } from "./answers";
import { pathOf } from "./paths";
import type { Command, FromWorker, PythonWorker } from "./protocol";

/** Starts a language server, which ends when the client lets go of it. */
export async function pyodideServer(
  host: Host,
  log: vscode.LogOutputChannel,
): Promise<MessageTransports> {
  const reader = new Reader();
  const worker = await start(host, (message) => {
    if (message.kind === "lsp") reader.deliver(JSON.parse(message.json) as Message);
    else if (message.kind === "output") log.error(message.text.trimEnd());
    else if (message.kind === "exit") reader.close();
  });
  return { reader, writer: new Writer(worker) };
}

/** Runs a command of qls, which sees the editor's text in place of what is saved. */
export async function runOnPyodide(
  host: Host,
  command: Command,
  print: (text: string, stream: "stdout" | "stderr") => void,
  signal: AbortSignal,
): Promise<void> {
  const unsaved = vscode.workspace.textDocuments.filter((each) => each.isDirty || each.isUntitled);
  let finish = () => {};
  const finished = new Promise<void>((resolve) => (finish = resolve));
  signal.addEventListener("abort", finish);
  const receive = (message: FromWorker) => {
    if (message.kind === "output") print(message.text, message.stream);
    else if (message.kind === "exit") finish();
  };
  const worker = await start(host, receive, command, unsaved);
  await finished;
  worker.terminate();
}

async function start(
  host: Host,
  receive: (message: FromWorker) => void,
  command?: Command,
  unsaved?: vscode.TextDocument[],
): Promise<PythonWorker> {
  const worker = await host.startWorker((message) => {
    if (message.kind !== "question") return receive(message);
    const { question } = message;
    void answer(question, unsaved).then((answer) =>
      worker.post({ kind: "answer", question, answer }),
    );
  }, command);
  return worker;
}

class Reader extends AbstractMessageReader {
  deliver: DataCallback = () => {};

  listen(callback: DataCallback): vscode.Disposable {
    this.deliver = callback;
    return new vscode.Disposable(() => (this.deliver = () => {}));
  }

  close(): void {
    this.fireClose();
  }
}

class Writer extends AbstractMessageWriter {
  constructor(private readonly worker: PythonWorker) {
    super();
  }

  write(message: Message): Promise<void> {
    // The server polls the files that programs use, but not one that a view asks about.
    const { params } = message as { params?: { textDocument?: { uri: string } } };
    const uri = "id" in message && params?.textDocument?.uri;
    if (uri && !vscode.workspace.textDocuments.some((open) => open.uri.toString() === uri)) {
      this.worker.post({ kind: "doubt", path: pathOf(vscode.Uri.parse(uri)) });
    }
    this.worker.post({ kind: "lsp", json: JSON.stringify(message) });
    return Promise.resolve();
  }

  end(): void {
    this.worker.terminate();
  }

  override dispose(): void {
    super.dispose();
    this.end();
  }
}
