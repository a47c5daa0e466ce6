import type { Frame, TherapyView } from "../../api/server.gen";
import { taskParts } from "../../therapies/registry";
import type { LiveProps } from "../../therapies/types";
import { formatQuantity } from "../../ui";
import { clinicParts } from "../panels";
import { Values } from "../parts/layout";
import { formatClock, sentence } from "../words";
import { phaseOf } from "./Stage";

type Item = [string, string];
type Limits = Frame["limits"][number];

/** One line where every joint has the same limit, and otherwise a line for each. */
function limitItems(limits: Limits[], name: string, show: (joint: Limits) => string): Item[] {
  const items = limits.map((one): Item => [`${sentence(one.joint)} ${name}`, show(one)]);
  const [shared, ...others] = new Set(limits.map(show));
  return shared && limits.length > 1 && others.length === 0 ? [[sentence(name), shared]] : items;
}

export function Readings({ therapy, ...live }: LiveProps & { therapy: TherapyView }) {
  const { frame } = live;
  const { task, limits, traces } = frame;
  const exercise =
    frame.exercises > 1 ? `, exercise ${frame.exercise + 1} of ${frame.exercises}` : "";
  const last = frame.results.findLast((result) => result.exercise === frame.exercise);
  const items: Item[] = [
    ["Phase", phaseOf(frame)],
    ["Block", `${frame.block} of ${frame.blocks}${exercise}`],
    ["Time", formatClock(frame.time_s)],
    ["Score", formatQuantity(task?.score ?? last?.metrics.score, {})],
    ...therapy.traces.map((t): Item => [t.label, formatQuantity(traces[t.key], t)]),
    ...limitItems(limits, "range", ({ min_deg, max_deg }) => `${min_deg}° to ${max_deg}°`),
    ...limitItems(limits, "speed limit", ({ max_speed_deg_s }) => `${max_speed_deg_s}°/s`),
  ];
  const Panel = clinicParts(therapy.name).LivePanel ?? taskParts(therapy.name).Figure;
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: many readings must scroll by keyboard
    <section className="card readings" aria-label="Readings" tabIndex={0}>
      <Values look="facts" items={items} />
      {Panel && (
        <div className="live-panel">
          <Panel {...live} />
        </div>
      )}
    </section>
  );
}
