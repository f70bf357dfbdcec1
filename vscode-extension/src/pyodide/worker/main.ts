// Runs qls on Pyodide, off the extension host's thread. `node.ts` and `web.ts` start it.
import type { PyodideAPI, PyodideConfig } from "pyodide";

import type { Command, FromWorker, Runtime, ToWorker } from "../protocol";
import ENTRY from "./entry.py";
import { EditorFiles } from "./files";

export interface Port {
  post: (message: FromWorker) => void;
  load: (runtime: Runtime, options: PyodideConfig) => Promise<PyodideAPI>;
  /** Calls back soon, though after the messages that are waiting. */
  soon: (callback: () => void) => void;
  /** The next waiting message, where one can be had without returning to the event loop. */
  poll?: () => ToWorker | undefined;
}

/** Returns the function that takes each message. */
export function runWorker(port: Port): (message: ToWorker) => void {
  const inbox: ToWorker[] = [];
  /** Does some work, and returns the seconds until there is more, or nothing at the end. */
  let step: (() => Delay | Promise<Delay>) | undefined;
  let timer: ReturnType<typeof setTimeout> | undefined;
  let isStepping = false;
  const pause = () => new Promise<void>((resolve) => port.soon(resolve));

  function wake(): void {
    if (!isStepping) void keepStepping().catch(end);
  }

  async function keepStepping(): Promise<void> {
    isStepping = true;
    clearTimeout(timer);
    while (step) {
      await pause();
      const seconds = await step();
      if (seconds === undefined) return end();
      if (seconds > 0 && inbox.length === 0) {
        timer = setTimeout(wake, 1000 * seconds);
        break;
      }
    }
    isStepping = false;
  }

  function end(error?: unknown): void {
    step = undefined;
    if (error) {
      const text = error instanceof Error ? error.message : JSON.stringify(error);
      port.post({ kind: "output", stream: "stderr", text: `Pyodide has failed: ${text}\n` });
    }
    port.post({ kind: "exit" });
  }

  async function start(runtime: Runtime, command?: Command): Promise<void> {
    const pyodide = await port.load(runtime, OPTIONS);
    pyodide.setStdout(printer(port, "stdout"));
    pyodide.setStderr(printer(port, "stderr"));
    pyodide.runPython(ENTRY);
    const entry = pyodide.pyimport("__main__") as Entry;
    entry.install();
    const files = new EditorFiles(pyodide, (question) => port.post({ kind: "question", question }));
    let hasNews = false;

    function takeMessages(): string[] {
      for (let message; (message = port.poll?.()); ) inbox.push(message);
      return inbox.splice(0).flatMap((message) => {
        if (message.kind === "doubt") files.doubt(message.path);
        if (message.kind === "answer" && files.learn(message.question, message.answer)) {
          hasNews = true;
        }
        return message.kind === "lsp" ? [message.json] : [];
      });
    }

    if (command) {
      step = () => {
        takeMessages();
        return entry.run(command.folder, command.args) ? undefined : FILE_WAIT_SECONDS;
      };
    } else {
      const send = (json: string) => port.post({ kind: "lsp", json });
      // A browser hands over messages only from its event loop. Some can suspend Python for that.
      const suspends = !port.poll && "Suspending" in WebAssembly;
      const server = suspends
        ? entry.serve(send, takeMessages, pause)
        : entry.serve(send, port.poll && takeMessages);
      const stepServer = server.step;
      step = () => {
        // Python is slower while it watches for signals, as a missing file has made it do.
        pyodide.setInterruptBuffer(undefined as never);
        for (const json of takeMessages()) server.receive(json);
        const filesChanged = hasNews;
        hasNews = false;
        return suspends ? stepServer.callPromising(filesChanged) : stepServer(filesChanged);
      };
    }
    wake();
  }

  return (message) => {
    if (message.kind === "start") {
      start(message.runtime, message.command).catch(end);
    } else {
      inbox.push(message);
      wake();
    }
  };
}

type Delay = number | undefined;

const FILE_WAIT_SECONDS = 60;
const OPTIONS: PyodideConfig = {
  // With no packages listed, Pyodide has nothing that it could download.
  lockFileContents: JSON.stringify({ info: PYODIDE_INFO, packages: {} }),
  env: { HOME: "/lib/home" },
};

function printer(port: Port, stream: "stdout" | "stderr") {
  const decoder = new TextDecoder();
  return {
    write(bytes: Uint8Array): number {
      port.post({ kind: "output", stream, text: decoder.decode(bytes, { stream: true }) });
      return bytes.length;
    },
  };
}

/** The functions of `entry.py`. */
interface Entry {
  install(): void;
  run(folder: string, args: string[]): boolean;
  serve(
    send: (json: string) => void,
    waiting?: () => string[],
    pause?: () => Promise<void>,
  ): {
    receive(json: string): void;
    step: { (filesChanged: boolean): Delay; callPromising(filesChanged: boolean): Promise<Delay> };
  };
}

/** Which build of Pyodide this is. `scripts/build.mjs` fills it in. */
declare const PYODIDE_INFO: object;
