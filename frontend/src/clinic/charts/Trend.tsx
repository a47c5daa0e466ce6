import type { PrescriptionChange, ProgressPoint, Quantity } from "../../api/server.gen";
import { displayValue, formatQuantity } from "../../ui";
import { inSensorUnit } from "../therapies";
import { DAY_MS, formatDay, sentence } from "../words";
import { COLORS } from "./options";
import { Plot } from "./Plot";

const MINUTES_FROM_S = 120;
const MARGIN_S = DAY_MS / 2000;

const seconds = (moment: string) => Date.parse(moment) / 1000;

interface Props {
  quantity: Pick<Quantity, "key" | "label" | "unit" | "decimals">;
  /** Where a point has it. */
  from?: "metrics" | "calibration";
  points: ProgressPoint[];
  changes?: PrescriptionChange[];
  /** Plots this rating, which belongs to the whole session, in place of a metric. */
  rating?: "pain" | "fatigue";
}

/** One figure over the sessions, with a line for each side. */
export function Trend({ from = "metrics", changes = [], rating, ...given }: Props) {
  // Levels from sensors with different units cannot share an axis.
  const sensorUnit = given.points.at(-1)?.sensor_unit ?? "";
  const points = given.points.filter(
    (point) => given.quantity.unit !== "sensor" || point.sensor_unit === sensorUnit,
  );
  const quantity = inSensorUnit(given.quantity, sensorUnit);
  const x = [...new Set(points.map((point) => seconds(point.started_at)))];
  const sides = rating ? [""] : [...new Set(points.map((point) => point.side))].sort();
  const paired = sides.length > 1;
  const series = sides.map((side) => {
    const own = points.filter((point) => rating || point.side === side);
    const byTime = new Map(
      own.map((p) => [seconds(p.started_at), rating ? p[rating] : p[from][quantity.key]]),
    );
    const values = x.map((time) => byTime.get(time) ?? null);
    const words = (value?: number | null) =>
      `${paired ? sentence(side) : ""} ${formatQuantity(value, quantity)}`.trim();
    return { values, words, latest: words(values.findLast((value) => value !== null)) };
  });
  const all = series.flatMap(({ values }) => values.filter((value) => value !== null));
  const inMinutes = quantity.unit === "s" && Math.max(...all) >= MINUTES_FROM_S;
  const shown = (value: number) => (inMinutes ? value / 60 : displayValue(value, quantity.unit));
  const marks = changes.map((c) => ({ from: seconds(c.issued_at), label: `v${c.version}` }));
  const lastS = Math.max(x.at(-1) ?? 0, marks.at(-1)?.from ?? 0);

  return (
    <Plot
      title={quantity.label}
      unit={inMinutes ? "min" : quantity.unit}
      aside={!paired && <span className="legend">Latest {series[0]?.latest}</span>}
      x="date"
      top={
        rating ? 10 : Math.min(...all) < 0 ? undefined : Math.min(1, shown(Math.max(...all))) || 1
      }
      formatX={(time) => formatDay(time * 1000)}
      lines={series.map(({ latest }, index) => {
        const dashed = paired && index === 0;
        return { label: latest, color: COLORS[dashed ? 1 : 0], dashed, dots: true };
      })}
      marks={marks}
      picture={{
        x,
        columns: series.map(({ values }) => values.map((value) => value && shown(value))),
        span: [(x[0] ?? 0) - MARGIN_S, lastS + MARGIN_S],
      }}
      readout={(i) =>
        [formatDay((x[i] ?? 0) * 1000), ...series.map((s) => s.words(s.values[i]))].join(" · ")
      }
    />
  );
}
