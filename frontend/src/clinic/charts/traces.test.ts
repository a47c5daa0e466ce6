import { expect, test, vi } from "vitest";
import { groupTraces } from "./traces";

vi.mock("uplot", () => ({ default: {} })); // it needs a window

const trace = (key: string, unit: string, plot = "", states: string[] = []) => ({
  key,
  label: key,
  unit,
  plot,
  states,
  decimals: 0,
});

test("traces share a plot by its name, or else by unit, and states stand apart", () => {
  const groups = groupTraces([
    trace("a", "°"),
    trace("b", "°", "wrist"),
    trace("c", "°"),
    trace("count", ""),
    trace("gesture", "", "", ["Rest", "Open"]),
  ]);
  expect(groups.map(({ title }) => title)).toEqual(["a, c", "Wrist", "count", "gesture"]);
  expect(groups[3]).toMatchObject({ states: ["Rest", "Open"], lines: [{ stepped: true }] });
});

test("each of several targets takes the colour of its own joint", () => {
  const [group] = groupTraces(["target_a", "target_b", "a", "b"].map((key) => trace(key, "°")));
  const [targetA, targetB, a, b] = group?.lines.map(({ color }) => color.slice(0, 7)) ?? [];
  expect([targetA, targetB]).toEqual([a, b]);
  expect(a).not.toBe(b);
});
