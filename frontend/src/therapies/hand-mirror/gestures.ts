import type { CuesView, Frame, OrchardView } from "../../api/protocol.gen";
import { viewOf } from "../shared/view";

export type Gesture = CuesView["cue"];

/** In the order of the `gesture` trace and of the confusion matrix. */
export const GESTURES: Gesture[] = ["rest", "open", "close"];
export const POSE_DEG: Record<Gesture, number[]> = { rest: [24], open: [0], close: [66] };

const ASK: Record<Gesture, string> = {
  rest: "Relax your hand",
  open: "Open your hand",
  close: "Make a fist",
};
const STAGES: Record<OrchardView["stage"], string> = {
  reach: "Open your hand",
  grasp: "Close it on the fruit",
  carry: "Keep holding",
  release: "Open to let go",
  stored: "Well done. Relax",
  missed: "Good try. Relax",
};

export function handView(frame: Frame | null): CuesView | OrchardView | null {
  return viewOf<CuesView>(frame, "gesture-cues") ?? viewOf<OrchardView>(frame, "orchard");
}

export function request(view: CuesView | OrchardView): string {
  return view.kind === "orchard" ? STAGES[view.stage] : ASK[view.cue];
}

export function fingersDeg({ limits, angles_deg }: Frame): number[] {
  return limits.map(({ joint, min_deg }) => angles_deg[joint] ?? min_deg);
}
