// The lattice view's page. All that it shows from a program goes in as text, never as markup.
import type { FromPage, Move, ToPage, View } from "../src/lattice/protocol";
import { Board } from "./board";
import { Chip } from "./chip";
import { legendItems } from "./legend";
import { Theme } from "./theme";

declare function acquireVsCodeApi(): { postMessage(message: FromPage): void };

const ZOOM_STEP = 1.4;
const KEYS: Record<string, string> = {
  p: "previous",
  n: "next",
  i: "into",
  o: "out",
  f: "failure",
  "-": "smaller",
  "+": "larger",
  "=": "larger",
  0: "whole",
};
const DOUBTS: Record<string, string> = {
  error: "the program has errors, so this picture may be wrong",
  unchecked: "the program is not fully checked; Problems says why",
};

const extension = acquireVsCodeApi();
const calls = element("calls") as HTMLSelectElement;
const board = new Board(element("chip") as HTMLCanvasElement, element("readout"), (location) =>
  extension.postMessage({ kind: "allocation", location }),
);
let theme = new Theme();
let chip: Chip | undefined;
let view: View | undefined;

function show(shown: View): void {
  view = shown;
  const { picture, range, code, choices, failures } = shown;
  const drawn = picture.layers.length > 0 ? chip : undefined;
  const line = range && code ? `Line ${range.start.line + 1}: ` : "";
  const doubt = picture.isBlank ? "" : DOUBTS[shown.verdict];
  element("caption").classList.toggle("fails", picture.fails);
  element("operation").replaceChildren(line, codeElement(code));
  element("summary").replaceChildren(...sentence(picture.summary));
  element("help").replaceChildren(...sentence([picture.help, doubt].filter(Boolean).join("; ")));
  element("failure").textContent = failures > 0 ? `Next failure (${failures})` : "Next failure";
  const enabled = { into: shown.isCall, out: shown.calls.length > 0, failure: failures > 0 };
  for (const [id, isEnabled] of Object.entries(enabled)) {
    element(id).ariaDisabled = String(!isEnabled);
  }
  element("call").hidden = choices.length === 0;
  calls.replaceChildren(
    ...choices.map(({ label, fails, chosen }) => {
      return new Option(fails ? `${label} (fails)` : label, undefined, chosen, chosen);
    }),
  );
  element("legend").replaceChildren(...(drawn ? legendItems(picture, drawn.geometry, theme) : []));
  board.show(drawn, picture, theme);
}

function notice(summary: string): View {
  const empty = { layers: [], legend: [], focus: [] };
  const picture = { summary, help: "", fails: false, isBlank: true, ...empty };
  const place = { version: 0, offset: 0, calls: [], likelyCalls: [], range: null, code: "" };
  return {
    ...place,
    isCall: false,
    leadsCursor: false,
    verdict: "",
    failures: 0,
    choices: [],
    picture,
    chip: null,
  };
}

/** Backticks mark code. */
function sentence(text: string): (string | HTMLElement)[] {
  const capitalised = text.charAt(0).toUpperCase() + text.slice(1);
  return capitalised.split("`").map((part, index) => (index % 2 ? codeElement(part) : part));
}

function codeElement(textContent: string): HTMLElement {
  return Object.assign(document.createElement("code"), { textContent });
}

function element(id: string): HTMLElement {
  return document.getElementById(id) as HTMLElement;
}

for (const move of ["previous", "next", "into", "out", "failure"] satisfies Move[]) {
  element(move).onclick = () => {
    if (element(move).ariaDisabled !== "true") extension.postMessage({ kind: "move", move });
  };
}
element("smaller").onclick = () => board.steer((camera) => camera.zoom(1 / ZOOM_STEP));
element("larger").onclick = () => board.steer((camera) => camera.zoom(ZOOM_STEP));
element("whole").onclick = () => board.steer((camera) => camera.showWhole());
calls.onchange = () => {
  const choice = view?.choices[calls.selectedIndex];
  if (choice) extension.postMessage({ kind: "choose", calls: choice.calls });
};
addEventListener("keydown", ({ key, ctrlKey, metaKey, altKey }) => {
  const id = KEYS[key.toLowerCase()];
  if (id && !ctrlKey && !metaKey && !altKey) element(id).click();
});
addEventListener("message", ({ data }: MessageEvent<ToPage>) => {
  if ("view" in data && data.view.chip) chip = new Chip(data.view.chip);
  show("view" in data ? data.view : notice(data.notice));
});
// VS Code applies a theme by changing the body's attributes and the root's variables.
const themeObserver = new MutationObserver(() => {
  theme = new Theme();
  if (view) show(view);
});
for (const node of [document.body, document.documentElement]) {
  themeObserver.observe(node, { attributes: true });
}
extension.postMessage({ kind: "ready" });
