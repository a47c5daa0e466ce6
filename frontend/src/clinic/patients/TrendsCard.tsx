import { ChartLine } from "lucide-react";
import { useState } from "react";
import type { Progress } from "../../api/server.gen";
import { useProgress } from "../api";
import { Trend } from "../charts/Trend";
import { SourceBadge } from "../parts/badges";
import { Loaded } from "../parts/Loaded";
import { Card, Empty } from "../parts/layout";
import { useFindTherapy } from "../therapies";
import { sentence } from "../words";

const PERIODS = { 30: "Last 30 days", 90: "Last 90 days", 365: "Last year", 3660: "Last 10 years" };

export function TrendsCard({ patientId }: { patientId: string }) {
  const [days, setDays] = useState(90);
  const [everything, setEverything] = useState(false);
  return (
    <Card
      title="Trends"
      actions={
        <>
          <label className="check">
            <input
              type="checkbox"
              checked={everything}
              onChange={() => setEverything(!everything)}
            />
            All metrics
          </label>
          <select
            aria-label="Period"
            value={days}
            onChange={(e) => setDays(Number(e.target.value))}
          >
            {Object.entries(PERIODS).map(([value, label]) => (
              <option key={value} value={value}>
                {label}
              </option>
            ))}
          </select>
        </>
      }
    >
      <Loaded query={useProgress(patientId, days)}>
        {(progress) => <Trends progress={progress} everything={everything} />}
      </Loaded>
    </Card>
  );
}

function Trends({ progress, everything }: { progress: Progress; everything: boolean }) {
  const findTherapy = useFindTherapy();
  const therapies = [...new Set(progress.points.map((point) => point.therapy))].map(findTherapy);
  if (therapies.length === 0) {
    return (
      <Empty icon={ChartLine} title="No training in this period">
        Trends begin once a session has ended.
      </Empty>
    );
  }
  const changes = progress.prescription_changes;
  const sections = therapies.map((therapy) => {
    const points = progress.points.filter((point) => point.therapy === therapy.name);
    const shared = { points, changes };
    return (
      <div key={therapy.name} className="stack">
        <div className="row">
          <h3>{therapy.title}</h3>
          {[...new Set(points.map((point) => point.source))].map((source) => (
            <SourceBadge key={source} source={source} />
          ))}
          <span className="hint">A dot is a session; an upright line, a new prescription.</span>
        </div>
        <div className="trends">
          {therapy.metrics
            .filter((metric) => everything || metric.headline)
            .map((metric) => (
              <Trend key={metric.key} quantity={metric} {...shared} />
            ))}
          {therapy.figures.slice(0, everything ? undefined : 1).map((figure) => (
            <Trend
              key={`calibration ${figure.key}`}
              quantity={figure}
              from="calibration"
              {...shared}
            />
          ))}
        </div>
      </div>
    );
  });
  return (
    <>
      {sections}
      <div className="stack">
        <h3>After each session</h3>
        <div className="trends">
          {(["pain", "fatigue"] as const).map((key) => (
            <Trend
              key={key}
              quantity={{ key, label: sentence(key), unit: "", decimals: 0 }}
              rating={key}
              points={progress.points}
              changes={changes}
            />
          ))}
        </div>
      </div>
    </>
  );
}
