import { Check } from "lucide-react";
import { Link, useLocation } from "react-router";
import type { AlertView } from "../../api/server.gen";
import { Button, buttonClass } from "../../ui";
import { api, problemOf } from "../api";
import { SourceBadge, WatchLink } from "../parts/badges";
import { Notice } from "../parts/layout";
import { formatClock, formatMoment } from "../words";
import "./alerts.css";

/** Alerts, grouped by session. */
export function AlertList({ alerts }: { alerts: AlertView[] }) {
  const latest = alerts.filter(
    (alert, index) => alerts.findIndex((other) => other.session_id === alert.session_id) === index,
  );
  return (
    <ul className="list">
      {latest.map((alert) => (
        <Group
          key={alert.session_id}
          latest={alert}
          alerts={alerts.filter((other) => other.session_id === alert.session_id)}
        />
      ))}
    </ul>
  );
}

function Group({ latest, alerts }: { latest: AlertView; alerts: AlertView[] }) {
  const acknowledge = api.useMutation("post", "/api/v1/alerts/acknowledge");
  const { pathname } = useLocation();
  const stored = `/sessions/${latest.session_id}`;
  // By id, so that an alert which has not been shown yet stays open.
  const ids = alerts.filter((alert) => !alert.acknowledged_at).map((alert) => alert.id);
  return (
    <li className="alert-group">
      <div>
        <div className="row">
          <strong>{latest.patient_name}</strong>
          <SourceBadge source={latest.source} />
        </div>
        <ul>
          {alerts
            .toSorted((a, b) => b.time_s - a.time_s)
            .map((alert) => (
              <li key={alert.id}>
                <span className="cause">{alert.label}</span>{" "}
                <span className="hint">
                  {formatMoment(alert.occurred_at)}, {formatClock(alert.time_s)} into the session
                  {alert.acknowledged_at &&
                    `. Acknowledged by ${alert.acknowledged_by}, ${formatMoment(alert.acknowledged_at)}`}
                </span>
              </li>
            ))}
        </ul>
      </div>
      <div className="row">
        {!pathname.startsWith(stored) &&
          (latest.session_status === "live" ? (
            <WatchLink sessionId={latest.session_id} />
          ) : (
            <Link to={stored} className={buttonClass()}>
              Open session
            </Link>
          ))}
        {ids.length > 0 && (
          <Button
            aria-busy={acknowledge.isPending}
            onClick={() => acknowledge.mutate({ body: { ids } })}
          >
            <Check /> Acknowledge{ids.length > 1 && ` all ${ids.length}`}
          </Button>
        )}
      </div>
      {acknowledge.isError && <Notice>{problemOf(acknowledge.error).message}</Notice>}
    </li>
  );
}
