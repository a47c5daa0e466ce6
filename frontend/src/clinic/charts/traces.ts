import type { Quantity } from "../../api/server.gen";
import { COLORS, type Line, TARGET_COLOR } from "./options";

export interface TraceGroup {
  title: string;
  unit: string;
  traces: Quantity[];
  lines: Line[];
}

/** Traces that share a unit share a plot. A target is a broad band under the measured line. */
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
        if (place < 0) return { label: trace.label, color: TARGET_COLOR, width: 5 };
        return { label: trace.label, color: COLORS[place % COLORS.length] ?? COLORS[0] };
      }),
    };
  });
}

export const EMG_LINES: Line[] = [{ label: "EMG", color: COLORS[2], width: 1 }];
