import type { Frame } from "../../api/server.gen";
import type { Picture } from "../charts/Plot";

export const WINDOW_S = 12;
const GAP_S = 0.5;

/** The last seconds of a few series, with a break in the line wherever frames were lost. */
export class History {
  private rows: { timeS: number; values: (number | null)[] }[] = [];

  /** `samples` are spread evenly over the time since the frame before. */
  add({ time_s }: Pick<Frame, "time_s">, samples: (number | null)[][]): void {
    const lastS = this.rows.at(-1)?.timeS ?? -Infinity;
    if (time_s <= lastS) return;
    const joined = time_s - lastS <= GAP_S;
    if (!joined && this.rows.length > 0) this.rows.push({ timeS: lastS + GAP_S, values: [] });
    const kept = joined ? samples : samples.slice(-1);
    const stepS = joined ? (time_s - lastS) / kept.length : 0;
    for (const [index, values] of kept.entries()) {
      this.rows.push({ timeS: time_s - (kept.length - 1 - index) * stepS, values });
    }
    this.rows = this.rows.filter((row) => row.timeS >= time_s - WINDOW_S);
  }

  picture(series: number, nowS: number): Picture {
    return {
      x: this.rows.map((row) => row.timeS),
      columns: Array.from({ length: series }, (_, i) => this.rows.map((r) => r.values[i] ?? null)),
      span: [nowS - WINDOW_S, nowS],
    };
  }
}
