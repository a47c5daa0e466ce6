import type { Frame } from "../../api/protocol.gen";

/** A frame's task as the therapy's own model, as in `viewOf<BirdView>(frame, "bird")`. */
export function viewOf<View extends { kind: string }>(
  frame: Frame | null,
  kind: View["kind"],
): View | null {
  return frame?.task?.kind === kind ? (frame.task as unknown as View) : null;
}
