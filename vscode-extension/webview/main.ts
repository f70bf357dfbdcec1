// The lattice view's page. All that it shows from a program goes in as text, never as markup.
import type {
  FromPage,
  Move,
  Picture,
  ProgramView,
  ScheduleView,
  ToPage,
} from "../src/lattice/protocol";
import { Board } from "./board";
import { Chip } from "./chip";
import { codeElement, element, sentence } from "./elements";
import { legendItems, sample } from "./legend";
import { Theme } from "./theme";
import { TimelineBar } from "./timeline";

declare function acquireVsCodeApi(): { postMessage(message: FromPage): void };

const ZOOM_STEP = 1.4;
const KEYS: Record<string, string> = {
  p: "previous",
  n: "next",
  i: "into",
  o: "out",
  f: "failure",
  k: "play",
  h: "heat",
  s: "save",
  "-": "smaller",
  "+": "larger",
  "=": "larger",
  0: "whole",
};
const DOUBTS: Record<string, string> = {
  error: "the program has errors, so this picture may be wrong",
  unchecked: "the file is not fully checked; Problems says why",
};

const extension = acquireVsCodeApi();
const calls = element("calls") as HTMLSelectElement;
const layers = element("layers") as HTMLSelectElement;
const board = new Board(element("chip") as HTMLCanvasElement, element("readout"), (location) =>
  extension.postMessage({ kind: "allocation", location }),
);
const timeline = new TimelineBar((time) => extension.postMessage({ kind: "time", time }));
let theme = new Theme();
let chip: Chip | undefined;
let last: ToPage | undefined;

function show(message: ToPage): void {
  last = message;
  const view = "view" in message ? message.view : undefined;
  const picture = "view" in message ? message.view.picture : blank(message.notice);
  const drawn = picture.layers.length > 0 ? chip : undefined;
  const doubt = picture.isBlank ? "" : DOUBTS[view?.verdict ?? ""];
  const failures = view?.failures ?? 0;
  element("caption").classList.toggle("fails", picture.fails);
  for (const id of ["operation", "verdict", "instructions"]) element(id).replaceChildren();
  element("summary").replaceChildren(...sentence(picture.summary));
  element("help").replaceChildren(...sentence([picture.help, doubt].filter(Boolean).join("; ")));
  element("failure").textContent = failures > 0 ? `Next failure (${failures})` : "Next failure";
  element("heat").ariaPressed = String(view?.isHeatMap ?? false);
  enable({ failure: failures > 0, heat: !!view, save: !picture.isBlank });
  if (view && "instructions" in view) showSchedule(view);
  else showProgram(view);
  // A schedule's list of instructions is the legend of its routes.
  const instructions = view && "instructions" in view ? view.instructions : [];
  const listed = instructions.flatMap(({ styles }) => styles);
  const keys = picture.legend.filter(({ styles }) => !styles.some((one) => listed.includes(one)));
  element("legend").replaceChildren(...(drawn ? legendItems(keys, drawn.geometry, theme) : []));
  timeline.show(view?.timeline, "isBehind" in message && message.isBehind);
  board.show(drawn, picture, theme);
}

function showProgram(view: ProgramView | undefined): void {
  const { range, code = "", choices = [], canEnter = false, canLeave = false } = view ?? {};
  if (range && code && !view?.isHeatMap) {
    element("operation").replaceChildren(`Line ${range.start.line + 1}: `, codeElement(code));
  }
  enable({ into: canEnter, out: canLeave });
  element("call").hidden = choices.length === 0;
  calls.replaceChildren(...choices.map(option));
}

function showSchedule(view: ScheduleView): void {
  element("operation").replaceChildren(codeElement(view.title));
  element("verdict").textContent = view.verdict;
  element("layer").hidden = view.layers.length < 2;
  layers.replaceChildren(...view.layers.map(option));
  element("instructions").replaceChildren(
    ...view.instructions.map(({ text, fails, styles }) => {
      const item = document.createElement("li");
      item.classList.toggle("fails", fails);
      item.append(...(chip ? [sample(styles, chip.geometry, theme)] : []), codeElement(text));
      return item;
    }),
  );
}

function option(choice: { label: string; fails: boolean; chosen: boolean }): HTMLOptionElement {
  const { label, fails, chosen } = choice;
  return new Option(fails ? `${label} (fails)` : label, undefined, chosen, chosen);
}

function blank(summary: string): Picture {
  return { summary, help: "", fails: false, isBlank: true, layers: [], legend: [], focus: [] };
}

function enable(buttons: Record<string, boolean>): void {
  for (const [id, isEnabled] of Object.entries(buttons)) {
    element(id).ariaDisabled = String(!isEnabled);
  }
}

function onPress(id: string, message: () => FromPage): void {
  element(id).onclick = () => {
    if (element(id).ariaDisabled === "true") return;
    timeline.pause();
    extension.postMessage(message());
  };
}

for (const move of ["previous", "next", "into", "out", "failure"] satisfies Move[]) {
  onPress(move, () => ({ kind: "move", move }));
}
onPress("heat", () => {
  const heat = element("heat").ariaPressed !== "true";
  if (heat) element("help").textContent = "Counting how busy each cell is…";
  return { kind: "heat", heat };
});
onPress("save", () => ({ kind: "save" }));
element("smaller").onclick = () => board.steer((camera) => camera.zoom(1 / ZOOM_STEP));
element("larger").onclick = () => board.steer((camera) => camera.zoom(ZOOM_STEP));
element("whole").onclick = () => board.steer((camera) => camera.showWhole());
calls.onchange = () => {
  const choices = last && "view" in last && "choices" in last.view ? last.view.choices : [];
  const choice = choices[calls.selectedIndex];
  if (choice) extension.postMessage({ kind: "choose", calls: choice.calls });
};
layers.onchange = () => extension.postMessage({ kind: "layer", layer: layers.selectedIndex });
addEventListener("keydown", ({ key, ctrlKey, metaKey, altKey }) => {
  const id = KEYS[key.toLowerCase()];
  if (id && !ctrlKey && !metaKey && !altKey) element(id).click();
});
addEventListener("message", ({ data }: MessageEvent<ToPage>) => {
  if ("view" in data && data.view.chip) chip = new Chip(data.view.chip);
  show(data);
});
// VS Code applies a theme by changing the body's attributes and the root's variables.
const themeObserver = new MutationObserver(() => {
  theme = new Theme();
  if (last) show(last);
});
for (const node of [document.body, document.documentElement]) {
  themeObserver.observe(node, { attributes: true });
}
extension.postMessage({ kind: "ready" });
