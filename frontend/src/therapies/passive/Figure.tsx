import type { Frame } from "../../api/protocol.gen";
import { HandFigure } from "../../games/HandFigure";
import { KneeNow } from "../shared/KneeNow";

export const isHand = (frame: Frame) => frame.limits[0]?.joint !== "knee";

export function Figure({ frame }: { frame: Frame }) {
  if (!isHand(frame)) return <KneeNow frame={frame} />;
  const flexionDeg = frame.limits.map(({ joint, min_deg }) => frame.angles_deg[joint] ?? min_deg);
  return <HandFigure flexionDeg={flexionDeg} side={frame.side} />;
}
