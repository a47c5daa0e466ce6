import { expect, test } from "vitest";
import { formatQuantity } from "./format";

test.each([
  [0.456, { unit: "%" }, "46%"],
  [1.234, { unit: "°", decimals: 2 }, "1.23°"],
  [48, { unit: "ms" }, "48 ms"],
  [119.7, { unit: "s" }, "2 min"],
  [125, { unit: "s" }, "2 min 5 s"],
  [-0.001, { unit: "%" }, "0%"],
  [undefined, { unit: "°" }, "–"],
  [Number.NaN, {}, "–"],
])("%s with %o reads as %s", (value, quantity, text) => {
  expect(formatQuantity(value, quantity)).toBe(text);
});
