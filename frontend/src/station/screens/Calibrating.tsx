import { useEffect, useState } from "react";
import type { Frame } from "../../api/protocol.gen";
import { EffortMeter, Progress, Ring } from "../parts/gauges";
import { Screen } from "../parts/Screen";
import type { Showing } from "../therapies";

/** The maximum is not known yet, so the meter compares the level with the quietest so far. */
function useShareAboveRest(frame: Frame): number {
  const used = frame.channels.filter((channel) => channel.used);
  const level = used.reduce((sum, channel) => sum + channel.level, 0) / used.length;
  const [quietest, setQuietest] = useState(Infinity);
  useEffect(() => {
    if (level > 0 && level < quietest) setQuietest(level);
  }, [level, quietest]);
  return level > quietest ? 1 - (quietest / level) ** 0.5 : 0;
}

export function Calibrating({ frame, therapy }: Showing) {
  const share = useShareAboveRest(frame);
  const { title, text, picture = therapy.picture, kind = "act", meter = true } = therapy.cue;
  const { countdown } = frame;
  const Gauge = countdown?.cue === "fitting" ? Progress : Ring;
  return (
    <Screen
      {...{ title, text }}
      picture={
        <>
          {picture}
          {meter && <EffortMeter share={share} />}
        </>
      }
    >
      <div data-cue={kind}>{countdown && <Gauge countdown={countdown} />}</div>
    </Screen>
  );
}
