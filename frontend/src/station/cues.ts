import type { Frame } from "../api/protocol.gen";
import type { Sound } from "../games/sounds";
import type { Therapy } from "./therapies";

const TICKS_FROM_S = 3;

/** The sound that goes with what changed on the screen between two frames. */
export function soundFor(
  before: Frame,
  now: Frame,
  { cue, sound }: Pick<Therapy, "cue" | "sound">,
): Sound | null {
  if (now.stop) return before.stop ? null : "stop";
  if (now.pending && !before.pending) return "go";
  if (now.task && before.task) {
    return sound?.(before) ?? (now.task.score > before.task.score ? "point" : null);
  }
  if (now.phase !== before.phase) {
    if (before.phase === "playing" || now.phase === "finished") return "done";
    if (now.phase === "ready") return "go";
    return now.phase === "playing" ? null : "tick";
  }
  if (!now.countdown || !before.countdown) return null;
  // Ticking would work against relaxing.
  const kind = now.phase === "calibrating" ? (cue.kind ?? "act") : "prepare";
  if (kind === "rest") return null;
  if (kind === "act") return now.countdown.cue === before.countdown.cue ? null : "go";
  const second = Math.ceil(now.countdown.remaining_s);
  const ticked = second !== Math.ceil(before.countdown.remaining_s);
  return ticked && second > 0 && second <= TICKS_FROM_S ? "tick" : null;
}
