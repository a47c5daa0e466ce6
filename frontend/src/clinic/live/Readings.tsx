import type { Frame, TherapyView } from "../../api/server.gen";
import { KneeFigure } from "../../games/KneeFigure";
import { formatQuantity } from "../../ui";
import { Values } from "../parts/layout";
import { formatClock, sentence } from "../words";
import { phaseOf } from "./Stage";

type Item = [string, string];

export function Readings({ frame, therapy }: { frame: Frame; therapy: TherapyView }) {
  const { task, limits, traces } = frame;
  const exercise =
    frame.exercises > 1 ? `, exercise ${frame.exercise + 1} of ${frame.exercises}` : "";
  const score = task?.score ?? frame.results.at(-1)?.metrics.score;
  const items: Item[] = [
    ["Phase", phaseOf(frame)],
    ["Block", `${frame.block} of ${frame.blocks}${exercise}`],
    ["Time", formatClock(frame.time_s)],
    ["Score", formatQuantity(score, {})],
    ...therapy.traces.map((t): Item => [t.label, formatQuantity(traces[t.key], t)]),
    ...limits.flatMap(({ joint, min_deg, max_deg, max_speed_deg_s }): Item[] => [
      [`${sentence(joint)} range`, `${min_deg}° to ${max_deg}°`],
      [`${sentence(joint)} speed limit`, `${max_speed_deg_s}°/s`],
    ]),
  ];
  return (
    <section className="card readings" aria-label="Readings">
      <Values look="facts" items={items} />
      {limits.some(({ joint }) => joint === "knee") && traces.angle_deg !== undefined && (
        <KneeFigure angleDeg={traces.angle_deg} targetDeg={traces.target_deg} side={frame.side} />
      )}
    </section>
  );
}
