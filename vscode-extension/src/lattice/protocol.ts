// What the server, the extension and the lattice view's page say to each other.
// The server's side is lsp/lattice.py, and view/styles.py explains the styles.

/** The result of `qls/lattice`. */
export interface View {
  version: number;
  /** With `calls`, it names this moment to the server. */
  offset: number;
  calls: number[];
  likelyCalls: number[];
  range: Span | null;
  code: string;
  isCall: boolean;
  /** The view has opened away from the cursor, which should go to `range`. */
  leadsCursor: boolean;
  verdict: string;
  failures: number;
  choices: { label: string; calls: number[]; fails: boolean; chosen: boolean }[];
  picture: Picture;
  /** Null if the page already has it. */
  chip: Geometry | null;
}

export type Span = Record<"start" | "end", { line: number; character: number }>;

export interface Picture {
  summary: string;
  help: string;
  fails: boolean;
  isBlank: boolean;
  layers: Layer[];
  legend: { styles: string[]; text: string }[];
  focus: number[];
}

export interface Layer {
  style: string;
  locations: number[] | null;
  meaning: string;
  texts: string[] | null;
}

export interface Geometry {
  number: number;
  width: number;
  height: number;
  centres: [number, number][] | null;
  names: string[] | null;
  edges: number[];
  styles: Record<string, Stamp | Pen | Lettering>;
}

export interface Paint {
  colour: string;
  strength: number;
}

export interface Stamp {
  kind: "stamp";
  shapes: {
    path: string;
    fill: Paint | null;
    stroke: Paint | null;
    width: number;
    dashes: number[];
  }[];
  dot: Paint | null;
  texture: Stamp | null;
  landmark: Stamp | null;
}

export interface Pen {
  kind: "pen";
  paint: Paint;
  width: number;
  dashes: number[];
}

export interface Lettering {
  kind: "lettering";
  paint: Paint;
  size: number;
  drop: number;
  isBold: boolean;
  isFlushLeft: boolean;
  room: number;
  mostLetters: number;
}

export type Move = "previous" | "next" | "into" | "out" | "failure";

export type ToPage = { view: View } | { notice: string };

export type FromPage =
  | { kind: "ready" }
  | { kind: "move"; move: Move }
  | { kind: "choose"; calls: number[] }
  | { kind: "allocation"; location: number };
