import { expect, test } from "vitest";
import { complaint, describeChanges, type Setting, storedValue } from "./settings";

const ceiling: Setting = {
  key: "ceiling",
  title: "Ceiling",
  type: "number",
  minimum: 0.1,
  maximum: 1,
  "x-unit": "%",
};

test("a typed percentage is stored as an exact fraction", () => {
  expect(storedValue("57.7", ceiling)).toBe(0.577);
});

test("an emptied field is not taken for zero", () => {
  expect(complaint({ ...ceiling, minimum: 0 }, storedValue("", ceiling))).toBe("Enter a number");
});

test("bounds are worded in the unit on screen", () => {
  expect(complaint(ceiling, 0.05)).toBe("Enter at least 10%");
  expect(complaint(ceiling, 1.2)).toBe("Enter at most 100%");
  expect(complaint(ceiling, 1)).toBeUndefined();
});

test("only what differs is described as a change", () => {
  const settings = [ceiling, { key: "blocks", title: "Blocks" }];
  expect(
    describeChanges(settings, { ceiling: 0.6, blocks: 5 }, { ceiling: 0.555, blocks: 5 }),
  ).toEqual(["Ceiling: 60% → 55.5%"]);
});
