import type { PrescriptionChange, ProgressPoint, Quantity } from "../../api/server.gen";
import { displayValue, formatQuantity } from "../../ui";
import { DAY_MS, formatDay, sentence } from "../words";
import { COLORS } from "./options";
import { Plot } from "./Plot";

const SIDE_COLORS = { left: COLORS[2], right: COLORS[0] };
const MARGIN_S = DAY_MS / 2000;

const seconds = (moment: string) => Date.parse(moment) / 1000;

interface Props {
  quantity: Quantity;
  points: ProgressPoint[];
  read?: (point: ProgressPoint) => number | null;
  changes?: PrescriptionChange[];
  top?: number;
}

/** One figure over the sessions, with a line for each side. */
export function Trend({ quantity, points, changes = [], read, top = 1 }: Props) {
  const figure = read ?? ((point) => point.metrics[quantity.key] ?? null);
  const x = [...new Set(points.map((point) => seconds(point.started_at)))];
  const sides = [...new Set(points.map((point) => point.side))].sort();
  const values = sides.map((side) => {
    const own = points.filter((point) => point.side === side);
    const byTime = new Map(own.map((point) => [seconds(point.started_at), figure(point)]));
    return x.map((time) => byTime.get(time) ?? null);
  });
  const inMinutes = quantity.unit === "s";
  const shown = (value: number) => (inMinutes ? value / 60 : displayValue(value, quantity.unit));
  const words = (pick: (column: (number | null)[]) => number | null | undefined) =>
    values
      .map((column, i) => {
        const value = formatQuantity(pick(column), quantity);
        return sides.length > 1 ? `${sides[i]} ${value}` : value;
      })
      .join(", ");

  return (
    <Plot
      title={quantity.label}
      unit={inMinutes ? "min" : quantity.unit}
      aside={
        <span className="soft">Latest: {words((all) => all.findLast((v) => v !== null))}</span>
      }
      x="date"
      top={top}
      formatX={(time) => formatDay(time * 1000)}
      lines={sides.map((side) => ({
        label: sentence(side),
        color: SIDE_COLORS[side],
        dashed: side === "left" && sides.length > 1,
        dots: true,
      }))}
      marks={changes.map((change) => ({
        from: seconds(change.issued_at),
        label: `v${change.version}`,
      }))}
      picture={{
        x,
        columns: values.map((column) => column.map((value) => value && shown(value))),
        span: [(x[0] ?? 0) - MARGIN_S, (x.at(-1) ?? 0) + MARGIN_S],
      }}
      readout={(index) => `${formatDay((x[index] ?? 0) * 1000)}: ${words((all) => all[index])}`}
    />
  );
}
