import type { ReachView } from "../../api/protocol.gen";

/** What the patient should do now. */
export function prompt({ waiting, tense, phase, done, target, trigger }: ReachView): string {
  if (waiting) return "Take your time";
  if (tense) return "Let your arm go loose";
  return {
    wait: "Reach for the light",
    move: trigger === "timeout" ? "Go along with it" : "Keep going",
    hold: done[target] === "short" ? "Good try" : "Well done",
    return: "Back to the middle",
    rest: "Relax",
  }[phase];
}
