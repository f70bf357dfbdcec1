import type { Timeline } from "../src/lattice/protocol";
import { element } from "./elements";

const STEP_MS = 450;

/** The slider under the chip, with its marks and its play button. */
export class TimelineBar {
  private readonly slider = element("time") as HTMLInputElement;
  private readonly button = element("play");
  private timeline: Timeline | undefined;
  private isPlaying = false;
  private isHeld = false;
  private nextStep: ReturnType<typeof setTimeout> | undefined;

  constructor(private readonly ask: (time: number) => void) {
    this.slider.oninput = () => {
      this.pause();
      this.seek(this.slider.valueAsNumber);
    };
    this.slider.onpointerdown = () => (this.isHeld = true);
    for (const type of ["pointerup", "pointercancel", "blur"]) {
      addEventListener(type, () => (this.isHeld = false));
    }
    this.button.onclick = () => (this.isPlaying ? this.pause() : this.play());
  }

  /** `isBehind` says that a later time has been asked for, so the slider must not jump back. */
  show(timeline: Timeline | undefined, isBehind: boolean): void {
    const old = this.timeline;
    this.timeline = timeline;
    const { time = 0, end = 0, marks = [] } = timeline ?? {};
    this.slider.max = String(end);
    this.slider.disabled = end === 0;
    this.button.ariaDisabled = String(end === 0);
    if (!isBehind && !this.isHeld) this.slider.valueAsNumber = time;
    if (old?.end !== end || old.marks.join() !== marks.join()) {
      element("marks").replaceChildren(...marks.map((mark) => this.mark(mark, end)));
    }
    this.label();
    if (!this.isPlaying || isBehind) return;
    // Each step waits for the one before, so a slow picture slows the playing and piles up nothing.
    clearTimeout(this.nextStep);
    if (time >= end || marks.includes(time)) this.pause();
    else this.nextStep = setTimeout(() => this.seek(time + 1), STEP_MS);
  }

  pause(): void {
    clearTimeout(this.nextStep);
    this.setPlaying(false);
  }

  private play(): void {
    if (!this.timeline?.end) return;
    this.setPlaying(true);
    const time = this.slider.valueAsNumber;
    this.seek(time < this.timeline.end ? time + 1 : 0);
  }

  private setPlaying(isPlaying: boolean): void {
    this.isPlaying = isPlaying;
    this.button.classList.toggle("playing", isPlaying);
    this.button.ariaLabel = isPlaying ? "Pause" : "Play";
    this.button.title = `${this.button.ariaLabel} (K)`;
  }

  private seek(time: number): void {
    this.slider.valueAsNumber = time;
    this.label();
    this.ask(time);
  }

  private label(): void {
    const { timeline, slider } = this;
    const words = (time: number) =>
      timeline ? `${timeline.unit} ${count(time)} of ${count(timeline.end)}` : "";
    const clock = element("clock");
    clock.textContent = slider.ariaValueText = words(slider.valueAsNumber);
    // As wide as it will ever be, so that the slider keeps its length under the pointer.
    clock.style.width = `${words(timeline?.end ?? 0).length}ch`;
  }

  private mark(time: number, end: number): HTMLElement {
    const mark = document.createElement("span");
    mark.title = `A failure at ${this.timeline?.unit} ${count(time)}`;
    mark.style.left = `${(100 * time) / Math.max(end, 1)}%`;
    mark.onclick = () => {
      this.pause();
      this.seek(time);
    };
    return mark;
  }
}

function count(value: number): string {
  return value.toLocaleString("en");
}
