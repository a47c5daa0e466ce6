import { Check, Sprout } from "lucide-react";
import type { Progress, ProgressPoint } from "../../api/server.gen";
import { formatQuantity } from "../../ui";
import { Trend } from "../charts/Trend";
import { Empty, Values } from "../parts/layout";
import { forSensor, useFindTherapy } from "../therapies";
import { count, DAY_MS } from "../words";

export function MyProgress({ progress }: { progress: Progress }) {
  const { points } = progress;
  if (points.length === 0) {
    return <Empty icon={Sprout} title="Your progress appears here after a session" />;
  }
  const lastTime = points.filter((point) => point.session_id === points.at(-1)?.session_id);
  const latest = new Map(lastTime.map((point) => [point.therapy, point]));
  const notReal = new Set(points.map((point) => point.source).filter((s) => s !== "device"));
  return (
    <>
      <Week progress={progress} />
      {[...latest].map(([name, point]) => (
        <InTherapy key={name} latest={point} points={points.filter((p) => p.therapy === name)} />
      ))}
      {notReal.size > 0 && (
        <p className="hint">These figures include {[...notReal].join(" and ")} sessions.</p>
      )}
    </>
  );
}

function InTherapy({ latest, points }: { latest: ProgressPoint; points: ProgressPoint[] }) {
  const therapy = forSensor(useFindTherapy()(latest.therapy), latest.sensor_unit);
  const metrics = therapy.metrics.filter((metric) => metric.headline);
  return (
    <>
      <h3>
        {therapy.title}: last time, {latest.side} side
      </h3>
      <Values
        look="figures"
        items={metrics.map((m) => [m.label, formatQuantity(latest.metrics[m.key], m)])}
      />
      {points.length > 1 && (
        <>
          <h3>Over time</h3>
          <div className="trends">
            {metrics.map((metric) => (
              <Trend key={metric.key} quantity={metric} points={points} />
            ))}
          </div>
        </>
      )}
    </>
  );
}

function Week({ progress }: { progress: Progress }) {
  const week = [6, 5, 4, 3, 2, 1, 0].map((back) => {
    const date = new Date(Date.parse(progress.today) - back * DAY_MS);
    return {
      name: back ? date.toLocaleDateString("en", { weekday: "short", timeZone: "UTC" }) : "Today",
      trained: progress.days.some(({ day }) => date.toISOString().startsWith(day)),
    };
  });
  const days = week.filter((day) => day.trained).length;
  return (
    <>
      <p className="praise">
        {days > 0
          ? `Well done. You trained on ${count(days, "day")} in the last week.`
          : "Good to see you. Every session counts."}
      </p>
      <ol className="week" aria-label="The last seven days">
        {week.map(({ name, trained }) => (
          <li key={name}>
            <span className={`medallion ${trained ? "trained" : "tone-neutral"}`}>
              {trained && <Check role="img" aria-label="Trained" />}
            </span>
            {name}
          </li>
        ))}
      </ol>
    </>
  );
}
