import { expect, test } from "vitest";
import type { BlockResult, Metric } from "../api/protocol.gen";
import { combineBlocks } from "./totals";

test.each([
  ["sum", 8],
  ["max", 6],
  ["min", 2],
  ["mean", 5],
])(
  "the %s leaves out a block that did not measure it, and weighs by time",
  (over_blocks, total) => {
    const blocks = [{ a: 2, active_s: 10 }, { a: 6, active_s: 30 }, { active_s: 99 }].map(
      (metrics) => ({ metrics }),
    );
    const metrics = ["a", "never"].map((key) => ({ key, over_blocks }));
    expect(combineBlocks(metrics as Metric[], blocks as unknown as BlockResult[])).toEqual({
      a: total,
    });
  },
);
