import { useEffect, useState } from "react";
import type { Frame } from "../../api/protocol.gen";
import { EffortMeter, Ring } from "../parts/gauges";
import { Seated } from "../parts/pictures";
import { Screen } from "../parts/Screen";

const RELAX = { title: "Relax your leg", text: "Let it go heavy. Breathe slowly." };
const CUES: Record<string, typeof RELAX> = {
  get_ready: { title: "Get ready", text: "In a moment, tighten your thigh." },
  effort: { title: "Tighten your thigh", text: "As hard as you can without pain. Keep breathing." },
};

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

export function Calibrating({ frame }: { frame: Frame }) {
  const share = useShareAboveRest(frame);
  const cue = frame.countdown?.cue ?? "relax";
  return (
    <Screen
      {...(CUES[cue] ?? RELAX)}
      picture={
        <>
          <Seated side={frame.side} working={cue === "effort"} />
          <EffortMeter share={share} />
        </>
      }
    >
      <div data-cue={cue}>{frame.countdown && <Ring countdown={frame.countdown} />}</div>
    </Screen>
  );
}
