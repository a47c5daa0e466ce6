import type { Frame, KneeTargetsView } from "../../api/protocol.gen";
import { viewOf } from "../shared/view";

export const UNCALIBRATED = "Torque is uncalibrated";

export const targetsOf = (frame: Frame | null) => viewOf<KneeTargetsView>(frame, "knee_targets");

export const isUncalibrated = (frame: Frame | null) => frame?.traces.torque_calibrated === 0;

export type Way = "extend" | "flex";
const WORKING = 0.12;

/** Which way the muscles are pulling, if they are at work. */
export function pullOf({ traces: { effort = 0, torque_nm = 0 } }: Frame): Way | null {
  if (effort < WORKING) return null;
  return torque_nm < 0 ? "extend" : "flex";
}

/** Which way the target lies, or null when the knee is on it. */
export function wayTo(view: KneeTargetsView, angleDeg: number): Way | null {
  if (Math.abs(angleDeg - view.target_deg) <= view.tolerance_deg) return null;
  return angleDeg > view.target_deg ? "extend" : "flex";
}

export function instruction(view: KneeTargetsView, angleDeg: number): string {
  const way = wayTo(view, angleDeg);
  if (!way) return "Relax, and stay here";
  if (view.charge !== null) return way === "extend" ? "Push to unlock" : "Pull to unlock";
  return way === "extend" ? "Straighten your knee" : "Bend your knee";
}
