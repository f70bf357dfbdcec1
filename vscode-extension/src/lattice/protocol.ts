// What the server, the extension and the lattice view's page say to each other.
// The server's side is lsp/lattice.py, and view/styles.py explains the styles.

import type { Diagnostic } from "vscode-languageclient";

interface Drawing {
  verdict: string;
  failures: number;
  picture: Picture;
  isHeatMap: boolean;
  timeline: Timeline;
  /** Null if the page already has it. */
  chip: Geometry | null;
  /** The picture as a figure, if that was asked for. */
  svg: string | null;
}

/** The result of `qls/lattice`. */
export interface ProgramView extends Drawing {
  version: number;
  /** With `calls`, it names this moment to the server. */
  offset: number;
  calls: number[];
  likelyCalls: number[];
  range: Span | null;
  code: string;
  canEnter: boolean;
  canLeave: boolean;
  /** The view has opened away from the cursor, which should go to `range`. */
  leadsCursor: boolean;
  choices: { label: string; calls: number[]; fails: boolean; chosen: boolean }[];
}

/** The result of `qls/schedule`, in lsp/schedules.py. */
export interface ScheduleView extends Drawing {
  /** It changes when the file does. */
  stamp: string;
  title: string;
  layers: { label: string; fails: boolean; chosen: boolean }[];
  instructions: { text: string; fails: boolean; styles: string[] }[];
  diagnostics: Diagnostic[];
  /** Where each of the diagnostics is seen. */
  places: ({ time: number; layer: number } | null)[];
}

/** The slider runs from 0 to `end`. `marks` are the times at which something fails. */
export interface Timeline {
  time: number;
  end: number;
  unit: string;
  marks: number[];
}

export type Span = Record<"start" | "end", { line: number; character: number }>;

export interface Picture {
  summary: string;
  help: string;
  fails: boolean;
  isBlank: boolean;
  layers: Layer[];
  legend: Key[];
  focus: number[];
}

export interface Key {
  styles: string[];
  text: string;
}

export interface Layer {
  style: string;
  locations: number[] | null;
  meaning: string;
  texts: string[] | null;
  shift: number;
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

/** `isBehind` says that the page has asked for another time since. */
export type ToPage = { view: ProgramView | ScheduleView; isBehind: boolean } | { notice: string };

export type FromPage =
  | { kind: "ready" }
  | { kind: "move"; move: Move }
  | { kind: "time"; time: number }
  | { kind: "layer"; layer: number }
  | { kind: "heat"; heat: boolean }
  | { kind: "save" }
  | { kind: "choose"; calls: number[] }
  | { kind: "allocation"; location: number };
