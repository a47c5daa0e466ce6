import type { BlockResult, Metric } from "../api/protocol.gen";

const sum = (values: number[]) => values.reduce((total, value) => total + value, 0);

/** One therapy's blocks together, by the rule of `rehab_protocol/metrics.py`. */
export function combineBlocks(metrics: Metric[], blocks: BlockResult[]): Record<string, number> {
  const totals: Record<string, number> = {};
  for (const { key, over_blocks } of metrics) {
    const measured = blocks.map((block) => block.metrics).filter((values) => key in values);
    if (measured.length === 0) continue;
    const values = measured.map((block) => block[key] ?? 0);
    const weights = measured.map((block) => block.active_s || 1);
    totals[key] = {
      sum: sum(values),
      max: Math.max(...values),
      min: Math.min(...values),
      mean: sum(values.map((value, index) => value * (weights[index] ?? 1))) / sum(weights),
    }[over_blocks];
  }
  return totals;
}
