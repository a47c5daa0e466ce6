/**
 * A therapy's pages are one folder, `therapies/NAME/`, named as its `SPEC`. Each of three files is
 * found by its name, may be left out, and has one default export. `knee-game/` is the model.
 *
 *   task.tsx      `TaskParts`, on both sites
 *   station.tsx   `(scene: Scene) => StationParts`, at home only
 *   clinic.tsx    `ClinicParts`, at the clinic only
 *
 * `shared/` holds what several therapies use, such as the words and pictures for a knee.
 */
import type { ComponentType, ReactNode } from "react";
import type { BlockResult, Exercise, Frame } from "../api/protocol.gen";
import type { Renderer } from "../games/paint";
import type { Sound } from "../games/sounds";

export interface TaskParts {
  /** Called for each size of canvas, with device pixels per stage unit. See `games/paint.ts`. */
  createRenderer: (scale: number) => Renderer;
  /** The limb as it is now, beside the task: a square `<svg className="limb-figure">`. */
  Figure?: ComponentType<{ frame: Frame }>;
}

export type Worn = "band" | "electrodes";

/** What the station knows. Its parts are worked out afresh from this for every frame. */
export interface Scene {
  side: Frame["side"];
  /** Null before the session, on the welcome screen. */
  frame: Frame | null;
  /** Of the newest plan, which a session may not follow yet: prefer `frame` where it can tell. */
  settings: Exercise["settings"];
  /** Null until the sensor has been opened. */
  worn: Worn | null;
}

export interface Step {
  title: string;
  text: string;
  /** One or two square SVGs. By default, the therapy's `picture`. */
  picture?: ReactNode;
}

export interface Cue extends Step {
  /** `rest` is silent, `prepare` ticks down, and `act` begins with a chime. The default is `act`. */
  kind?: "rest" | "prepare" | "act";
  /** Whether to show how far the muscles are above their rest. By default, yes. */
  meter?: boolean;
}

/** What the mouse and keys do for the simulated patient. */
export interface Controls {
  hint: string;
  /**
   * `hold`: all of it while the mouse button or ↑ (with `aim`, any arrow) is down.
   * `height`: graded, by the height of the mouse or by how long ↑ is held.
   */
  effort?: "hold" | "height";
  /** Sends x and y: the pointer's place over the task (else the window), or the arrow keys. */
  aim?: boolean;
}

/** All optional: `station/therapies.tsx` has the defaults. */
export interface StationParts {
  /** As in "Lower my leg" and "Left leg". */
  limb?: string;
  /** The patient as they are now, on any screen that has no picture of its own. */
  picture?: ReactNode;
  /** Whether the limb would drop if it were unstrapped now. */
  raised?: boolean;
  /** Replaces the words for `return_to_rest`: "Lower my leg" and "Lowering your leg slowly". */
  toRest?: { button: string; title: string };

  /** Putting the sensor on. Null where the therapy needs none. */
  sensor?: Step | null;
  /** Shown only when there is an exoskeleton. */
  straps?: Step;
  /** By `Countdown.cue`. `relax`, `get_ready`, `effort` and `fitting` have defaults. */
  cues?: Record<string, Cue>;

  /** Before each round. `text` is by default the therapy's summary, and `button` is "Play". */
  ready?: { text?: string; tips?: { icon?: ReactNode; text: string }[]; button?: string };
  /** Over the bottom of the task, while `task.waiting`. */
  waiting?: { text: string; button: string };
  /** From 0 to 1, for the meter beside the task. Without it there is no meter. */
  effort?: number;
  /** The task's state for a screen reader. It is read aloud whenever it changes. */
  spoken?: string;
  /** For a change in the task since the frame `before`. Without one, a point chimes. */
  sound?: (before: Frame) => Sound | null;
  /** The metrics to show after a round and at the end, with plain labels. By default, headlines. */
  summary?: Record<string, string>;

  /** For this very frame, so a calibration cue can have its own. Null where they do nothing. */
  controls?: Controls | null;
}

/** Level lines on a live plot, in the traces' own unit. */
export interface Guide {
  label: string;
  at: number[];
}

export interface LiveProps {
  /** Renewed four times a second. */
  frame: Frame;
  /** Of the version in force. */
  settings: Exercise["settings"];
  /** The sensor's channel names. */
  channels: string[];
}

export interface SessionProps {
  /** This therapy's blocks on one side, with their `details`. Never empty. */
  blocks: BlockResult[];
  channels: string[];
}

export interface ClinicParts {
  /** Takes the place of the limb's figure beside the readings: about 180 px wide, 240 high. */
  LivePanel?: ComponentType<LiveProps>;
  /** On a stored session, at full width under the blocks. Wrap it in `clinic/parts/layout`'s Card. */
  SessionPanel?: ComponentType<SessionProps>;
  /** For the plot of the traces with these keys. A lone joint's range is drawn by default. */
  guide?: (keys: string[], live: LiveProps) => Guide | undefined;
}
