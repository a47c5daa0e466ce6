import { createContext } from "react";
import type { Frame, RunningSession } from "../api/protocol.gen";

const SEATED_DEG = 90;
const RAISED_BY_DEG = 5;

export type Worn = "band" | "electrodes";

/** What is on the patient's skin. It is known once the sensor has been opened. */
export const WornContext = createContext<Worn | null>(null);

export function wornIn({ sensor }: RunningSession): Worn {
  return sensor.channels.length > 3 || /^Myo\b/.test(sensor.name) ? "band" : "electrodes";
}

/** A stop holds the leg in the air, and it drops if the straps are undone. */
export function heldRaised({ actuator }: RunningSession, { traces, limits }: Frame): boolean {
  const restDeg = Math.min(SEATED_DEG, limits[0]?.max_deg ?? SEATED_DEG);
  const raised = (traces.angle_deg ?? traces.target_deg ?? restDeg) < restDeg - RAISED_BY_DEG;
  return actuator.kind !== "none" && Boolean(traces.stopped) && raised;
}
