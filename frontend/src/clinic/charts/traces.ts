import type { Quantity } from "../../api/server.gen";
import { sentence } from "../words";
import { axisWidthPx, COLORS, type Line, TARGET_COLOR } from "./options";

export interface TraceGroup {
  title: string;
  unit: string;
  traces: Quantity[];
  lines: Line[];
  states: string[] | undefined;
  axisPx: number;
}

const isTarget = ({ key }: Quantity) => /(^|_)target(_|$)/.test(key);
const colorAt = (place: number) => COLORS[place % COLORS.length] ?? COLORS[0];

/** A target is a broad band under its measured line. Several are paired in the order given. */
function linesOf(members: Quantity[], measured: Quantity[]): Line[] {
  const targets = members.filter((trace) => !measured.includes(trace));
  return members.map((trace) => {
    const line = { label: trace.label, stepped: trace.states.length > 0 };
    if (measured.includes(trace)) return { ...line, color: colorAt(measured.indexOf(trace)) };
    if (targets.length === 1) return { ...line, color: TARGET_COLOR, width: 5 };
    return { ...line, label: "Target", color: `${colorAt(targets.indexOf(trace))}40`, width: 5 };
  });
}

/** Traces share a plot where they name the same one or, failing that, share a unit and states. */
export function groupTraces(traces: Quantity[]): TraceGroup[] {
  const plotOf = ({ plot, unit, states }: Quantity) => JSON.stringify([plot, unit, plot || states]);
  const axisPx = axisWidthPx(traces.flatMap(({ states }) => states));
  return [...new Set(traces.map(plotOf))].map((name) => {
    const members = traces.filter((trace) => plotOf(trace) === name);
    const { plot, unit, states } = members[0] as Quantity;
    const measured = members.every(isTarget) ? members : members.filter((one) => !isTarget(one));
    return {
      title: plot ? sentence(plot) : measured.map(({ label }) => label).join(", "),
      unit,
      traces: members,
      lines: linesOf(members, measured),
      states: states.length > 0 ? states : undefined,
      axisPx,
    };
  });
}

export const EMG_LINES: Line[] = [{ label: "EMG", color: COLORS[2], width: 1 }];
