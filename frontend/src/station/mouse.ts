import type { Controls } from "../therapies/types";

const TOP_EFFORT = 0.7; // a little above the usual effort ceiling
const RAMP_PER_S = 0.5;

export interface Intent {
  effort: number;
  x: number;
  y: number;
}
export const AT_REST: Intent = { effort: 0, x: 0, y: 0 };

export interface Inputs {
  arrows: Set<string>;
  buttonHeld: boolean;
  /** Null once a key has been used. `height` is in the window, `x` and `y` are over the task. */
  pointer: { height: number; x: number; y: number } | null;
}

const clamp = (value: number, low: number, high: number) => Math.min(high, Math.max(low, value));

/** Follows the mouse and the arrow keys. Whichever was used last steers. */
export function watchInputs(signal: AbortSignal): Inputs {
  const inputs: Inputs = { arrows: new Set(), buttonHeld: false, pointer: null };
  const onKey = (event: KeyboardEvent) => {
    if (!event.key.startsWith("Arrow")) return;
    event.preventDefault();
    if (event.type === "keydown") inputs.arrows.add(event.key);
    else inputs.arrows.delete(event.key);
    inputs.pointer = null;
  };
  const onPointer = ({ buttons, clientX, clientY }: PointerEvent) => {
    inputs.buttonHeld = buttons > 0;
    if (inputs.arrows.size > 0) return;
    const area = document.querySelector(".task-canvas") ?? document.body;
    const { left, top, width, height } = area.getBoundingClientRect();
    // One scale for both, so that a direction on the screen is the same direction for the limb.
    const radius = Math.min(width, height) / 2;
    const x = (clientX - left - width / 2) / radius;
    const y = (top + height / 2 - clientY) / radius;
    const beyond = Math.max(1, Math.abs(x), Math.abs(y));
    inputs.pointer = { height: 1 - clientY / innerHeight, x: x / beyond, y: y / beyond };
  };
  for (const type of ["keydown", "keyup"] as const) addEventListener(type, onKey, { signal });
  for (const type of ["pointermove", "pointerdown", "pointerup", "pointercancel"] as const) {
    addEventListener(type, onPointer, { signal });
  }
  // A window that loses the focus never hears of the release.
  const release = () => Object.assign(inputs, { arrows: new Set(), buttonHeld: false });
  addEventListener("blur", release, { signal });
  return inputs;
}

export function nextIntent(
  last: Intent,
  controls: Controls,
  inputs: Inputs,
  stepS: number,
): Intent {
  const { arrows, buttonHeld, pointer } = inputs;
  const held = (key: string) => Number(arrows.has(`Arrow${key}`));
  const next = { ...AT_REST };
  if (controls.effort === "hold") {
    next.effort = Number(buttonHeld || (controls.aim ? arrows.size > 0 : held("Up")));
  } else if (controls.effort === "height") {
    const ramped = last.effort + (held("Up") ? 1 : -1) * RAMP_PER_S * stepS;
    next.effort = clamp(pointer ? pointer.height * TOP_EFFORT : ramped, 0, TOP_EFFORT);
  }
  if (controls.aim) {
    next.x = pointer?.x ?? held("Right") - held("Left");
    next.y = pointer?.y ?? held("Up") - held("Down");
  }
  return next;
}
