// The messages between the extension and a worker that runs qls on Pyodide.

export type ToWorker =
  /** Runs the language server, or else one `command` of qls. */
  | { kind: "start"; runtime: Runtime; command?: Command }
  | { kind: "lsp"; json: string }
  | { kind: "answer"; question: Question; answer: Answer }
  /** The file may have changed, so Python must not go on with what it knows of it. */
  | { kind: "doubt"; path: string };

export type FromWorker =
  | { kind: "lsp"; json: string }
  | { kind: "question"; question: Question }
  /** What Python has printed. */
  | { kind: "output"; stream: "stdout" | "stderr"; text: string }
  | { kind: "exit" };

/** Pyodide's folder under Node, and its files by name in a browser. */
export type Runtime = string | Record<string, Uint8Array<ArrayBuffer>>;

export interface Command {
  folder: string;
  args: string[];
}

/** Python has no disk, so it asks the editor. `paths.ts` says which file a path stands for. */
export interface Question {
  about: keyof Answers;
  path: string;
}

export interface Answers {
  stat: { type: FileType; size: number; modified: number };
  list: [name: string, type: FileType][];
  read: Uint8Array;
}

export type Answer = Answers[keyof Answers] | Failure;
export type Failure = "ENOENT" | "EACCES" | "EIO";
export type FileType = "file" | "folder" | "other";

/** A worker, whether Node's or a browser's. */
export interface PythonWorker {
  post(message: ToWorker): void;
  terminate(): void;
}
