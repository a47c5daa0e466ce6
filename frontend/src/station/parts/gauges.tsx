import type { Countdown } from "../../api/protocol.gen";
import { formatQuantity } from "../../ui";
import type { Therapy } from "../therapies";

export function Ring({ countdown: { remaining_s, total_s } }: { countdown: Countdown }) {
  const seconds = Math.max(1, Math.ceil(remaining_s));
  return (
    <div className="ring" role="timer" aria-label={`${seconds} seconds left`}>
      <svg viewBox="0 0 100 100" aria-hidden="true">
        <circle cx="50" cy="50" r="44" />
        <circle
          cx="50"
          cy="50"
          r="44"
          pathLength={total_s}
          strokeDasharray={`${remaining_s} ${total_s}`}
        />
      </svg>
      {seconds}
    </div>
  );
}

/** Fills upwards. `share` runs from 0 to 1. */
export function EffortMeter({ share = 0 }: { share: number | undefined }) {
  const percent = 100 * Math.min(1, Math.max(0, share));
  return (
    <div className="effort">
      <meter
        className="visually-hidden"
        aria-label="Effort"
        max={100}
        value={Math.round(percent)}
      />
      <div className="effort-track">
        <div style={{ translate: `0 ${100 - percent}%` }} />
      </div>
      <span aria-hidden="true">Effort</span>
    </div>
  );
}

/** For work whose times are shares of the whole. */
export function Progress({ countdown: { remaining_s, total_s } }: { countdown: Countdown }) {
  return (
    <progress
      className="progress"
      aria-label="Progress"
      value={total_s - remaining_s}
      max={total_s}
    />
  );
}

export function Figures({ therapy, values }: { therapy: Therapy; values: Record<string, number> }) {
  const shown = therapy.metrics.filter(({ key }) => key in values);
  return (
    <dl className="figures">
      {shown.map((metric) => (
        <div key={metric.key} className="card">
          <dt>{metric.label}</dt>
          <dd>{formatQuantity(values[metric.key], metric)}</dd>
        </div>
      ))}
    </dl>
  );
}
