import { expect, test } from "vitest";
import { History, WINDOW_S } from "./history";

test("a frame's samples are spread over the time since the frame before", () => {
  const history = new History();
  history.add({ time_s: 1 }, [[0]]);
  history.add({ time_s: 1.25 }, [[1], [2]]);
  expect(history.picture(1, 1.25)).toMatchObject({ x: [1, 1.125, 1.25], columns: [[0, 1, 2]] });
});

test("lost frames leave a gap and not a straight line", () => {
  const history = new History();
  history.add({ time_s: 1 }, [[5]]);
  history.add({ time_s: 4 }, [[6], [7]]);
  expect(history.picture(1, 4).columns).toEqual([[5, null, 7]]);
});

test("only the last seconds are kept", () => {
  const history = new History();
  for (let time_s = 0; time_s <= 100; time_s += 0.25) history.add({ time_s }, [[time_s]]);
  expect(history.picture(1, 100).x[0]).toBe(100 - WINDOW_S);
});
