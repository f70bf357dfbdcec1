// The editor's files, as Python's file system.
//
// Python wants an answer at once, and the editor answers later. So answers are kept, and a call
// that finds none asks the question and fails as if a signal had interrupted it. Python's handler
// for that signal unwinds the job, which runs again once the answer is here:
//
//     os.stat("/w/chip.txt")   asks the editor, and the check unwinds with no verdict
//     os.stat("/w/chip.txt")   gets the answer
//     os.stat("/w/chip.txt")   a while later, gets the same and asks again, so polling works
import type { PyodideAPI } from "pyodide";

import type { Answer, Answers, FileType, Question } from "../protocol";

const FRESH_MS = 400;
const CONTENTS_KEPT_MS = 60_000;
const SIGUSR1 = 10;
const MODES = { file: 0o100444, folder: 0o040555, other: 0o010444 };
const SEEK = { fromStart: 0, fromHere: 1 };

export class EditorFiles {
  private readonly fs: FileSystem;
  private readonly known = new Map<string, { answer: Answer; time: number }>();
  private readonly asked = new Set<string>();
  /** Questions whose next answer must be waited for, and those whose next answer is too old. */
  private readonly doubted = new Set<string>();
  private readonly overtaken = new Set<string>();
  private readonly nodes = new Map<string, Node>();

  constructor(
    private readonly pyodide: PyodideAPI,
    private readonly ask: (question: Question) => void,
  ) {
    this.fs = pyodide.FS as unknown as FileSystem;
    // Paths are the same as on the user's machine, so Pyodide gives up the top folders that it
    // can spare. What it has in /lib stays in the table of names, and is found first.
    for (const path of ["/home", "/proc", "/tmp"]) this.fs.destroyNode(this.nodeAt(path));
    for (const path of ["/", "/lib"]) this.adopt(this.nodeAt(path));
  }

  doubt(path: string): void {
    this.doubted.add(keyOf({ about: "stat", path }));
  }

  /** Takes an answer, and says whether it is news. */
  learn(question: Question, answer: Answer): boolean {
    const { about, path } = question;
    const key = keyOf(question);
    const old = this.known.get(key)?.answer;
    this.asked.delete(key);
    this.doubted.delete(key);
    if (this.overtaken.delete(key)) return false;
    this.known.set(key, { answer, time: Date.now() });
    if (about === "read") {
      setTimeout(() => this.known.delete(key), CONTENTS_KEPT_MS);
    } else if (JSON.stringify(old) === JSON.stringify(answer)) {
      return false;
    } else if (about === "stat") {
      const contents = keyOf({ about: "read", path });
      this.known.delete(contents);
      if (this.asked.has(contents)) this.overtaken.add(contents);
      const node = this.nodes.get(path);
      if (node && node.mode !== MODES[(answer as Answers["stat"]).type]) {
        this.fs.destroyNode(node);
        this.nodes.delete(path);
      }
    }
    return true;
  }

  private get<About extends keyof Answers>(about: About, path: string): Answers[About] {
    const key = keyOf({ about, path });
    const known = this.doubted.has(key) ? undefined : this.known.get(key);
    const isDue = !known || (about !== "read" && Date.now() - known.time > FRESH_MS);
    if (isDue && !this.asked.has(key)) {
      this.asked.add(key);
      this.ask({ about, path });
    }
    if (!known) {
      this.pyodide.setInterruptBuffer(Int32Array.of(SIGUSR1));
      this.fail("EINTR");
    }
    if (typeof known.answer === "string") this.fail(known.answer);
    return known.answer as Answers[About];
  }

  private fail(code: string): never {
    // eslint-disable-next-line @typescript-eslint/only-throw-error -- Emscripten's is no Error.
    throw new this.fs.ErrnoError(this.pyodide.ERRNO_CODES[code]);
  }

  private nodeAt(path: string): Node {
    return this.fs.lookupPath(path).node;
  }

  private child(parent: Node, name: string, type?: FileType): Node {
    const path = `${this.fs.getPath(parent).replace(/\/$/, "")}/${name}`;
    const mode = MODES[type ?? this.get("stat", path).type];
    let node = this.nodes.get(path);
    if (node?.parent !== parent || node.mode !== mode) {
      if (node) this.fs.destroyNode(node);
      node = this.adopt(this.fs.createNode(parent, name, mode, 0));
      this.nodes.set(path, node);
    }
    return node;
  }

  private adopt(node: Node): Node {
    return Object.assign(node, { node_ops: this.nodeOperations, stream_ops: this.streamOperations });
  }

  private readonly nodeOperations = {
    lookup: (parent: Node, name: string) => this.child(parent, name),
    getattr: (node: Node) => {
      const { type, size, modified } = this.get("stat", this.fs.getPath(node));
      const time = new Date(modified);
      const times = { atime: time, mtime: time, ctime: time };
      return { dev: 1, ino: node.id, mode: MODES[type], nlink: 1, size, blocks: 0, ...times };
    },
    // The editor cannot say where a link leads. It follows it, or refuses if it is not trusted.
    readlink: (node: Node) => {
      this.get("stat", this.fs.getPath(node));
      this.fail("EINVAL");
    },
    readdir: (node: Node) =>
      this.get("list", this.fs.getPath(node)).map(([name, type]) => {
        this.child(node, name, type);
        return name;
      }),
  };

  private readonly streamOperations = {
    // A file is fetched only when it is read, since Python first looks whether it is too large.
    read: ({ path }: Stream, heap: Int8Array, offset: number, length: number, at: number) => {
      const part = this.get("read", path).subarray(at, at + length);
      heap.set(part, offset);
      return part.length;
    },
    llseek: ({ path, position }: Stream, offset: number, whence: number) => {
      if (whence === SEEK.fromStart) return offset;
      return offset + (whence === SEEK.fromHere ? position : this.get("stat", path).size);
    },
  };
}

function keyOf({ about, path }: Question): string {
  return `${about} ${path}`;
}

/** The part of Emscripten's file system that is used here. Pyodide's types leave it out. */
interface FileSystem {
  ErrnoError: new (errno?: number) => object;
  createNode(parent: Node, name: string, mode: number, device: number): Node;
  destroyNode(node: Node): void;
  getPath(node: Node): string;
  lookupPath(path: string): { node: Node };
}

interface Node {
  id: number;
  mode: number;
  parent: Node;
}

interface Stream {
  path: string;
  position: number;
}
