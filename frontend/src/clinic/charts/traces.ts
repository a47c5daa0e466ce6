import type { Quantity } from "../../api/server.gen";
import { COLORS, type Line } from "./options";

export interface TraceGroup {
  title: string;
  unit: string;
  traces: Quantity[];
  lines: Line[];
}

/** Traces that share a unit share a plot. A target is dashed; what was measured is solid. */
export function groupTraces(traces: Quantity[]): TraceGroup[] {
  return [...new Set(traces.map((trace) => trace.unit))].map((unit) => {
    const members = traces.filter((trace) => trace.unit === unit);
    const measured = members.filter((trace) => !trace.key.startsWith("target"));
    return {
      title: (measured.length > 0 ? measured : members).map((trace) => trace.label).join(", "),
      unit,
      traces: members,
      lines: members.map((trace) => {
        const place = measured.indexOf(trace);
        const color = place < 0 ? COLORS[1] : (COLORS[(place * 2) % 3] ?? COLORS[0]);
        return { label: trace.label, color, dashed: place < 0 };
      }),
    };
  });
}

export const EMG_LINES: Line[] = [{ label: "EMG", color: COLORS[3], width: 1 }];
