import { type ComponentProps, useRef, useState } from "react";
import type { Frame, SensorInfo, TherapyView } from "../../api/server.gen";
import { Badge, displayValue } from "../../ui";
import { GUIDE_COLOR } from "../charts/options";
import { Plot, type PlotHandle } from "../charts/Plot";
import { EMG_LINES, groupTraces } from "../charts/traces";
import type { Values } from "../prescriptions/settings";
import { sentence } from "../words";
import { History, WINDOW_S } from "./history";
import { SensorState } from "./SensorState";
import { type Listeners, useFrames } from "./useLive";

interface Props {
  frame: Frame;
  therapy: TherapyView;
  sensor: SensorInfo;
  /** Of the version in force. */
  settings: Values;
  listeners: Listeners;
}

/** The pair of limits that a plot in this unit is read against, if any. */
function guidesFor(unit: string, frame: Frame, settings: Values): { label: string; at: number[] } {
  const [joint] = frame.limits;
  if (unit === "°" && joint && frame.limits.length === 1) {
    return { label: "Range", at: [joint.min_deg, joint.max_deg] };
  }
  const effort = unit === "%" ? [settings.activation_threshold, settings.effort_ceiling] : [];
  return { label: "Threshold and ceiling", at: effort.filter((at) => typeof at === "number") };
}

export function LivePlots({ frame, therapy, sensor, settings, listeners }: Props) {
  return (
    <section className="card live-plots" aria-label={`The last ${WINDOW_S} seconds`}>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: many channels must scroll by keyboard */}
      <section className="channels" aria-label="EMG channels" tabIndex={0}>
        {sensor.channels.map((name, channel) => {
          const { quality = "waiting", used = true, level } = frame.channels[channel] ?? {};
          return (
            <Scrolling
              key={name}
              title={name}
              strip="bare"
              lines={EMG_LINES}
              aside={
                <>
                  <Badge tone={quality === "good" && used ? "good" : "attention"}>
                    {used || quality !== "good" ? sentence(quality) : "Left out"}
                  </Badge>
                  <span className="hint">
                    {level !== undefined && Number(level.toPrecision(2))}
                  </span>
                </>
              }
              listeners={listeners}
              read={({ emg }) => emg.map((row) => [row[channel] ?? null])}
            />
          );
        })}
      </section>
      <div className="traces">
        {groupTraces(therapy.traces).map(({ title, unit, traces, lines }) => {
          const { label, at } = guidesFor(unit, frame, settings);
          return (
            <Scrolling
              key={unit}
              {...{ title, unit, listeners }}
              lines={[...lines, ...at.map(() => ({ label, color: GUIDE_COLOR, guide: true }))]}
              read={(next) => [
                [
                  ...traces.map(({ key }) => next.traces[key]),
                  ...guidesFor(unit, next, settings).at,
                ].map((value) => (value === undefined ? null : displayValue(value, unit))),
              ]}
            />
          );
        })}
      </div>
      <div className="row spread plots-foot">
        <SensorState name={sensor.name} health={frame.sensor} />
        <p className="soft">
          Last {WINDOW_S} s. Each channel has its own scale; the figure is mean amplitude
          {sensor.unit && ` in ${sensor.unit}`}.
        </p>
      </div>
    </section>
  );
}

type ScrollingProps = Omit<ComponentProps<typeof Plot>, "x"> & {
  listeners: Listeners;
  /** A frame's samples, each with a value for every line. */
  read: (frame: Frame) => (number | null)[][];
};

function Scrolling({ listeners, read, ...look }: ScrollingProps) {
  const plot = useRef<PlotHandle>(null);
  const request = useRef(0);
  const [history] = useState(() => new History());
  useFrames(listeners, (frame) => {
    history.add(frame, read(frame));
    cancelAnimationFrame(request.current); // a burst of frames, or a hidden tab, draws only once
    request.current = requestAnimationFrame(() =>
      plot.current?.draw(history.picture(look.lines.length, frame.time_s)),
    );
  });
  return <Plot ref={plot} x="seconds" {...look} />;
}
