import type { Picture } from "../src/lattice/protocol";
import { Camera } from "./camera";
import type { Chip } from "./chip";
import { Painter } from "./painter";
import type { Theme } from "./theme";

const ARROWS: Record<string, [number, number]> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};
const KEY_PAN_PIXELS = 60;
const CLICK_SLACK_PIXELS = 4;

interface Scene {
  chip: Chip;
  picture: Picture;
  camera: Camera;
  painter: Painter;
}

/** The canvas, with the mouse and the keys that act on it. */
export class Board {
  private scene: Scene | undefined;
  private focused: number | undefined;
  /** How far the pointer has moved since it went down; undefined while it is up. */
  private dragged: number | undefined;
  private isPaintDue = false;

  constructor(
    private readonly canvas: HTMLCanvasElement,
    private readonly readout: HTMLElement,
    private readonly onQubit: (location: number) => void,
  ) {
    new ResizeObserver(() => this.frame()).observe(canvas);
    canvas.onpointerdown = ({ pointerId, button }) => {
      if (button !== 0) return;
      canvas.setPointerCapture(pointerId);
      this.dragged = 0;
    };
    canvas.onpointermove = (event) => this.pointerMoved(event);
    canvas.onpointerup = (event) => {
      if ((this.dragged ?? Infinity) <= CLICK_SLACK_PIXELS) this.activate(this.under(event));
    };
    canvas.onlostpointercapture = () => (this.dragged = undefined);
    canvas.onpointerleave = () => this.describe(this.focused);
    canvas.onwheel = (event) => {
      event.preventDefault();
      // A pinch arrives as a wheel with Ctrl, in much smaller steps.
      const factor = Math.exp(
        -Math.max(-120, Math.min(120, event.deltaY)) / (event.ctrlKey ? 150 : 400),
      );
      this.steer((camera) => camera.zoom(factor, event.offsetX, event.offsetY));
    };
    canvas.onkeydown = (event) => this.keyPressed(event);
    canvas.onblur = () => this.focus(undefined);
  }

  show(chip: Chip | undefined, picture: Picture, theme: Theme): void {
    const old = this.scene;
    // An edit to the `arch` line or a graph file makes a new chip, most often of the same size.
    const isAlike = JSON.stringify(old?.chip.bounds) === JSON.stringify(chip?.bounds);
    if (old?.chip !== chip) this.focused = undefined;
    this.scene = chip && {
      chip,
      picture,
      camera: old && isAlike ? old.camera : new Camera(chip.bounds),
      painter: new Painter(chip, picture.layers, theme),
    };
    this.describe(this.focused);
    this.frame();
  }

  steer(move: (camera: Camera) => void): void {
    if (this.scene) move(this.scene.camera);
    if (this.isPaintDue) return;
    this.isPaintDue = true;
    requestAnimationFrame(() => this.paint());
  }

  private frame(): void {
    const { chip, picture } = this.scene ?? {};
    this.steer((camera) => {
      camera.width = this.canvas.clientWidth;
      camera.height = this.canvas.clientHeight;
      camera.frame(picture?.focus.length ? chip?.around(picture.focus) : undefined);
    });
  }

  private paint(): void {
    const { canvas, scene } = this;
    this.isPaintDue = false;
    const width = Math.round(canvas.clientWidth * devicePixelRatio);
    const height = Math.round(canvas.clientHeight * devicePixelRatio);
    if (canvas.width !== width || canvas.height !== height)
      Object.assign(canvas, { width, height });
    const brush = canvas.getContext("2d");
    brush?.clearRect(0, 0, width, height);
    if (brush) scene?.painter.paint(brush, scene.camera, this.focused);
  }

  private pointerMoved(event: PointerEvent): void {
    if (this.dragged === undefined) {
      const location = this.under(event);
      this.describe(location);
      this.canvas.style.cursor = this.qubitAt(location) ? "pointer" : "grab";
      return;
    }
    this.dragged += Math.hypot(event.movementX, event.movementY);
    if (this.dragged <= CLICK_SLACK_PIXELS) return;
    this.steer((camera) => camera.pan(event.movementX, event.movementY));
  }

  private keyPressed(event: KeyboardEvent): void {
    const [arrow, scene] = [ARROWS[event.key], this.scene];
    if (!scene || event.ctrlKey || event.metaKey || event.altKey) return;
    if (event.key === "Enter") {
      this.activate(this.focused);
    } else if (arrow && event.shiftKey) {
      this.steer((camera) => camera.pan(-arrow[0] * KEY_PAN_PIXELS, -arrow[1] * KEY_PAN_PIXELS));
    } else if (arrow) {
      const { chip, picture, camera } = scene;
      const start = picture.focus[0] ?? chip.at(Math.round(camera.x), Math.round(camera.y)) ?? 0;
      this.focus(this.focused === undefined ? start : chip.towards(this.focused, ...arrow));
    } else {
      return;
    }
    event.preventDefault();
  }

  private focus(location: number | undefined): void {
    const box = location === undefined ? undefined : this.scene?.chip.around([location]);
    this.focused = location;
    this.describe(location);
    this.steer((camera) => box && camera.reveal(box));
  }

  private under({ offsetX, offsetY }: PointerEvent): number | undefined {
    return this.scene?.chip.at(...this.scene.camera.toChip(offsetX, offsetY));
  }

  private activate(location: number | undefined): void {
    if (location !== undefined && this.qubitAt(location)) this.onQubit(location);
  }

  private qubitAt(location: number | undefined): string | undefined {
    const names = this.scene?.picture.layers.filter(({ style }) => style.endsWith("name")) ?? [];
    return names
      .map(({ locations, texts }) => texts?.[locations?.indexOf(location ?? -1) ?? -1])
      .find(Boolean);
  }

  /** Says in words all that is drawn in a cell. */
  private describe(location: number | undefined): void {
    if (location === undefined || !this.scene) {
      this.readout.textContent = "";
      return;
    }
    const { chip, picture } = this.scene;
    const meanings = picture.layers
      .filter(({ style }) => chip.geometry.styles[style]?.kind === "stamp")
      .filter(({ meaning, locations }) => meaning && locations?.includes(location))
      .map(({ meaning }) => meaning);
    const words = [this.qubitAt(location), ...meanings].filter(Boolean).join(", ");
    this.readout.textContent = `${chip.name(location)}: ${words || "free"}`;
  }
}
