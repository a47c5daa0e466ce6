import { expect, test } from "vitest";
import type { Frame, Status } from "../api/protocol.gen";
import { soundFor } from "./cues";
import { runningTherapy } from "./therapies";

const playing = (score: number, lives: number) => ({
  phase: "playing",
  task: { kind: "bird", score, lives },
});
const counting = (cue: string, remaining_s: number) => ({
  phase: "calibrating",
  countdown: { cue, remaining_s },
});
const stopped = { ...playing(0, 4), stop: { reason: "patient" } };

test.each([
  ["a point chimes", playing(0, 4), playing(1, 4), "point"],
  ["a hit sounds", playing(1, 4), playing(1, 3), "hit"],
  ["plain flight is silent", playing(1, 4), playing(1, 4), null],
  ["a stop sounds", playing(0, 4), stopped, "stop"],
  ["a stop sounds only once", stopped, stopped, null],
  ["the end of a block is cheered", playing(3, 1), { phase: "resting" }, "done"],
  ["relaxing is silent", counting("relax", 2.01), counting("relax", 1.99), null],
  ["fitting is silent", counting("fitting", 1), counting("fitting", 0.9), null],
  ["getting ready ticks", counting("get_ready", 1.01), counting("get_ready", 0.99), "tick"],
  ["the effort is announced", counting("get_ready", 0.01), counting("effort", 5), "go"],
])("%s", (_, before, now, sound) => {
  const rest = { therapy: "knee-game", limits: [], traces: {}, angles_deg: {} };
  const frame = { ...rest, ...now } as unknown as Frame;
  expect(soundFor(before as Frame, frame, runningTherapy({} as Status, frame))).toBe(sound);
});
