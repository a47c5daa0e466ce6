import { type ComponentProps, useRef, useState } from "react";
import type { Frame, SensorInfo, TherapyView } from "../../api/server.gen";
import type { Guide } from "../../therapies/types";
import { Badge, displayValue } from "../../ui";
import { GUIDE_COLOR } from "../charts/options";
import { Plot, type PlotHandle } from "../charts/Plot";
import { EMG_LINES, groupTraces, type TraceGroup } from "../charts/traces";
import { clinicParts } from "../panels";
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

/** The therapy's own limits to read a plot against, or else the range of a lone joint. */
function guideFor(
  { traces, unit }: TraceGroup,
  { frame, therapy, sensor, settings }: Props,
): Guide {
  const keys = traces.map(({ key }) => key);
  const own = clinicParts(therapy.name).guide?.(keys, {
    frame,
    settings,
    channels: sensor.channels,
  });
  const [joint, another] = frame.limits;
  return (
    own ?? {
      label: "Range",
      at: unit === "°" && joint && !another ? [joint.min_deg, joint.max_deg] : [],
    }
  );
}

export function LivePlots(props: Props) {
  const { frame, therapy, sensor, listeners } = props;
  const groups = groupTraces(therapy.traces);
  return (
    <section
      className="card live-plots"
      data-many={groups.length > 2}
      aria-label={`The last ${WINDOW_S} seconds`}
    >
      {therapy.needs_sensor && (
        // biome-ignore lint/a11y/noNoninteractiveTabindex: many channels must scroll by keyboard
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
      )}
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: many plots must scroll by keyboard */}
      <section className="traces" aria-label="Traces" tabIndex={0}>
        {groups.map((group) => {
          const { traces, lines, ...look } = group;
          const { label, at } = guideFor(group, props);
          return (
            <Scrolling
              key={look.title + look.unit}
              {...look}
              listeners={listeners}
              lines={[...lines, ...at.map(() => ({ label, color: GUIDE_COLOR, guide: true }))]}
              read={(next) => [
                [
                  ...traces.map(({ key }) => next.traces[key]),
                  ...guideFor(group, { ...props, frame: next }).at,
                ].map((value) => (value === undefined ? null : displayValue(value, look.unit))),
              ]}
            />
          );
        })}
      </section>
      {therapy.needs_sensor && (
        <div className="row spread plots-foot">
          <SensorState name={sensor.name} health={frame.sensor} />
          <p className="soft">
            Last {WINDOW_S} s. Each channel has its own scale; the figure is mean amplitude
            {sensor.unit && ` in ${sensor.unit}`}.
          </p>
        </div>
      )}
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
  const lineCount = useRef(0); // a guide may come or go before the drawing is due
  lineCount.current = look.lines.length;
  const [history] = useState(() => new History());
  useFrames(listeners, (frame) => {
    history.add(frame, read(frame));
    // A burst of frames, or a hidden tab, draws only once.
    request.current ||= requestAnimationFrame(() => {
      request.current = 0;
      plot.current?.draw(history.picture(lineCount.current, frame.time_s));
    });
  });
  return <Plot ref={plot} x="seconds" {...look} />;
}
