import type { Frame } from "../../api/server.gen";
import { Badge } from "../../ui";
import { count } from "../words";

const LOW_BATTERY_PERCENT = 20;

export function SensorState({ name, health }: { name: string; health: Frame["sensor"] }) {
  const { connected = true, battery_percent: battery, lost_samples = 0 } = health ?? {};
  const low = battery != null && battery <= LOW_BATTERY_PERCENT;
  return (
    <section className="row sensor" aria-label="Sensor">
      <strong>{name}</strong>
      <Badge tone={connected ? "good" : "attention"}>
        {connected ? "Connected" : "Disconnected"}
      </Badge>
      {battery != null && (
        <Badge tone={low ? "attention" : "neutral"}>
          Battery {battery}%{low && ", low"}
        </Badge>
      )}
      <span className="soft">{count(lost_samples, "sample")} lost</span>
    </section>
  );
}
