import { expect, test } from "vitest";
import type { Frame } from "../api/protocol.gen";
import kneeGame from "../therapies/knee-game/station";
import { soundFor } from "./cues";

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
  ["getting ready ticks", counting("get_ready", 1.01), counting("get_ready", 0.99), "tick"],
  ["the effort is announced", counting("get_ready", 0.01), counting("effort", 5), "go"],
])("%s", (_, before, now, sound) => {
  const frame = { limits: [], traces: {}, angles_deg: {}, ...now } as unknown as Frame;
  const parts = kneeGame({ frame, side: "left", settings: {}, worn: null });
  const cue = parts.cues?.[frame.countdown?.cue ?? ""] ?? { title: "", text: "", kind: "rest" };
  expect(soundFor(before as Frame, frame, { ...parts, cue })).toBe(sound);
});
