import type { Frame } from "../../api/protocol.gen";
import { KneeFigure } from "../../games/KneeFigure";

export function KneeNow({ frame: { angles_deg, traces, side } }: { frame: Frame }) {
  const angleDeg = angles_deg.knee ?? traces.angle_deg;
  if (angleDeg === undefined) return null;
  return <KneeFigure angleDeg={angleDeg} targetDeg={traces.target_deg} side={side} />;
}
