import { expect, test } from "vitest";
import type { Frame } from "../api/protocol.gen";
import { FrameFeed, lerp } from "./feed";
import { scatter } from "./paint";

const REFRESH_S = 1 / 60;
const frameAt = (time_s: number) => ({ time_s }) as Frame;

/** The session time drawn at each screen refresh, and how far it trails the sender. */
function watch(rateHz: number, transitS: (index: number) => number, durationS = 10) {
  const feed = new FrameFeed();
  const drawn: number[] = [];
  let index = 0;
  let arrivalS = transitS(0);
  for (let nowS = 0; nowS < durationS; nowS += REFRESH_S) {
    while (arrivalS <= nowS) {
      feed.push(frameAt(index / rateHz), 5000 + arrivalS * 1000);
      index += 1;
      arrivalS = Math.max(arrivalS, index / rateHz + transitS(index));
    }
    const moment = feed.sample(5000 + nowS * 1000);
    if (moment) drawn.push(lerp(moment.from.time_s, moment.to.time_s, moment.mix));
  }
  const steps = drawn.slice(1).map((timeS, at) => timeS - (drawn[at] ?? 0));
  const settled = steps.slice(-300);
  const even = settled.filter((stepS) => Math.abs(stepS / REFRESH_S - 1) < 0.1);
  const lastS = drawn.at(-1) ?? 0;
  return { steps, evenShare: even.length / settled.length, lastS, delayS: durationS - lastS };
}

test("there is nothing to draw before the first frame", () => {
  expect(new FrameFeed().sample(0)).toBeNull();
});

test("local frames draw evenly, about one frame late", () => {
  const { evenShare, delayS } = watch(50, (index) => 0.002 * scatter(index));
  expect(evenShare).toBeGreaterThan(0.99);
  expect(delayS).toBeLessThan(0.02 + 0.002 + REFRESH_S);
});

test("jittery remote frames draw evenly and never backwards", () => {
  const { evenShare, delayS, steps } = watch(25, (index) => 0.05 + 0.08 * scatter(index));
  expect(evenShare).toBeGreaterThan(0.97);
  expect(delayS).toBeLessThan(0.2);
  expect(Math.min(...steps)).toBeGreaterThanOrEqual(0);
});

test("the delay shrinks again after a rough patch", () => {
  const { delayS } = watch(50, (index) => (index < 150 ? 0.2 * scatter(index) : 0));
  expect(delayS).toBeLessThan(0.04);
});

test("the picture freezes on the last frame when frames stop", () => {
  expect(watch(50, (index) => (index > 100 ? Infinity : 0)).lastS).toBe(2);
});

test("the picture catches up after a stall", () => {
  const { delayS } = watch(25, (index) => (index >= 50 && index < 125 ? 5 - index / 25 : 0), 14);
  expect(delayS).toBeLessThan(0.06);
});

test("a new session is drawn at once, though its clock starts again", () => {
  const feed = new FrameFeed();
  feed.push(frameAt(300), 1000);
  feed.sample(1000);
  feed.push(frameAt(0.02), 2000);
  expect(feed.sample(2000)?.timeS).toBeCloseTo(0.02);
});
