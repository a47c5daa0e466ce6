import { keepPreviousData } from "@tanstack/react-query";
import { ChevronLeft, ChevronRight, ZoomIn, ZoomOut } from "lucide-react";
import { useState } from "react";
import type { SessionDetail, SignalsView } from "../../api/server.gen";
import { Button, displayValue, formatQuantity } from "../../ui";
import { useStopLabel } from "../alerts/queries";
import { api } from "../api";
import { Plot, type Span } from "../charts/Plot";
import { EMG_LINES, groupTraces } from "../charts/traces";
import { Loaded } from "../parts/Loaded";
import { Card } from "../parts/layout";
import { forSensor, useFindTherapy } from "../therapies";
import { formatClock } from "../words";

const MIN_SPAN_S = 1;
const MOVES = [
  { label: "Earlier", icon: ChevronLeft, shift: -0.5, scale: 1 },
  { label: "Later", icon: ChevronRight, shift: 0.5, scale: 1 },
  { label: "Zoom in", icon: ZoomIn, shift: 0, scale: 0.5 },
  { label: "Zoom out", icon: ZoomOut, shift: 0, scale: 2 },
];

export function SignalsCard({ session }: { session: SessionDetail }) {
  const [zoom, setZoom] = useState<Span | null>(null);
  const wholeS = Math.max(session.duration_s, MIN_SPAN_S);
  const [start_s, end_s] = zoom ?? [0, wholeS];
  const signals = api.useQuery(
    "get",
    "/api/v1/sessions/{session_id}/signals",
    { params: { path: { session_id: session.id }, query: { start_s, end_s } } },
    { placeholderData: keepPreviousData, refetchOnWindowFocus: false },
  );

  function show(middleS: number, wantedS: number) {
    const widthS = Math.max(wantedS, MIN_SPAN_S);
    const fromS = Math.max(0, Math.min(middleS - widthS / 2, wholeS - widthS));
    setZoom(widthS >= wholeS ? null : [fromS, fromS + widthS]);
  }

  const widthS = end_s - start_s;
  return (
    <Card
      title="Signals"
      actions={
        <>
          <span className="hint" role="status">
            {formatClock(start_s)} to {formatClock(end_s)}. Drag across a plot to zoom.
          </span>
          {MOVES.map(({ label, icon: Icon, shift, scale }) => (
            <Button
              key={label}
              size="small"
              aria-label={label}
              title={label}
              disabled={!zoom && scale >= 1}
              onClick={() => show(start_s + widthS * (0.5 + shift), widthS * scale)}
            >
              <Icon />
            </Button>
          ))}
          <Button size="small" disabled={!zoom} onClick={() => setZoom(null)}>
            Whole session
          </Button>
        </>
      }
    >
      <Loaded query={signals}>
        {(signals) => (
          <Plots
            {...{ session, signals }}
            span={[start_s, end_s]}
            onZoom={([from, to]) => show((from + to) / 2, to - from)}
          />
        )}
      </Loaded>
    </Card>
  );
}

interface Props {
  session: SessionDetail;
  signals: SignalsView;
  span: Span;
  onZoom: (span: Span) => void;
}

function Plots({ session, signals, span, onZoom }: Props) {
  const findTherapy = useFindTherapy();
  const stopLabel = useStopLabel();
  const x = signals.time_s;
  if (x.length === 0) return <p className="soft">No signals are stored for this time.</p>;
  const mixed = session.therapies.length > 1;
  const groups = session.therapies.flatMap((name) => {
    const therapy = forSensor(findTherapy(name), session.sensor.unit);
    // Two therapies may use one key for different things.
    const others = session.blocks.filter((block) => block.therapy !== name);
    const own = x.map((timeS) => !others.some((b) => b.start_s <= timeS && timeS <= b.end_s));
    return groupTraces(therapy.traces)
      .reverse()
      .map((group) => ({
        ...group,
        own,
        title: mixed ? `${therapy.title}: ${group.title}` : group.title,
      }));
  });
  const at = (index: number) => formatClock(x[index] ?? 0, 1);
  const stops = session.events.flatMap((event) =>
    "reason" in event ? [{ from: event.time_s, label: stopLabel(event.reason), alarm: true }] : [],
  );
  const blocks = session.blocks.map((block) => ({
    from: block.start_s,
    to: block.end_s,
    label: `${mixed ? findTherapy(block.therapy).title : "Block"} ${block.block}${session.sides.length > 1 ? `, ${block.side}` : ""}`,
  }));
  const shared = {
    x: "seconds" as const,
    formatX: (time: number) => formatClock(time, span[1] - span[0] < 20 ? 1 : 0),
    marks: [...stops, ...blocks],
    onZoom,
    axisPx: Math.max(0, ...groups.map(({ axisPx }) => axisPx)) || undefined,
  };
  return (
    <div className="signals">
      {groups.map(({ traces, own, ...group }) => {
        const columns = traces.map(({ key }) =>
          x.map((_, i) => {
            const value = own[i] ? (signals.traces[key]?.[i] ?? null) : null;
            return value && displayValue(value, group.unit);
          }),
        );
        const values = (i: number) =>
          traces.map((t) => `${t.label} ${formatQuantity(signals.traces[t.key]?.[i], t)}`);
        return (
          <Plot
            key={group.title + group.unit}
            {...group}
            {...shared}
            picture={{ x, columns, span }}
            readout={(index) => [at(index), ...values(index)].join(" · ")}
          />
        );
      })}
      <div className="emg">
        {signals.emg.map(({ name, unit, values }) => (
          <Plot
            key={name}
            {...shared}
            title={name}
            strip="with scale"
            formatX={undefined}
            marks={shared.marks.map((mark) => ({ ...mark, label: "" }))}
            unit={unit}
            lines={EMG_LINES}
            picture={{ x, columns: [values], span }}
            readout={(index) => `${at(index)} · ${values[index]?.toPrecision(3) ?? "–"} ${unit}`}
          />
        ))}
      </div>
    </div>
  );
}
