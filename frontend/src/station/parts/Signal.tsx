import { Check, Ellipsis, TriangleAlert } from "lucide-react";
import type { ChannelView } from "../../api/protocol.gen";
import type { Showing } from "../therapies";

type Quality = ChannelView["quality"];

/** The most pressing first. */
const ADVICE: Record<Quality, string> = {
  missing: "No signal yet. Check that the band is switched on.",
  flat: "A pad is not touching. Press the band onto bare skin.",
  clipping: "The signal is too strong. Make the band snug and sit still.",
  hum: "There is electrical hum. Move chargers and cables away.",
  noisy: "The signal is shaky. Make the band snug and keep still.",
  waiting: "Listening to your muscle…",
  good: "The signal is good.",
};
const ELECTRODE_ADVICE: typeof ADVICE = {
  ...ADVICE,
  missing: "No signal yet. Check that the sensor is plugged in.",
  flat: "An electrode is not touching. Press it on, and check its clip.",
  clipping: "The signal is too strong. Press each electrode on and sit still.",
  noisy: "The signal is shaky. Press each electrode on and keep the wires still.",
};

function lookOf(quality: Quality) {
  if (quality === "good") return { Icon: Check, tone: "good" };
  if (quality === "waiting") return { Icon: Ellipsis, tone: "neutral" };
  return { Icon: TriangleAlert, tone: "attention" };
}

export function Signal({ frame: { channels }, therapy }: Showing) {
  const advice = therapy.worn === "electrodes" ? ELECTRODE_ADVICE : ADVICE;
  const worst = Object.entries(advice).find(([name]) => channels.some((c) => c.quality === name));
  return (
    <div className="signal">
      <ul aria-label="Signal of each pad">
        {channels.map(({ quality }, index) => {
          const { Icon, tone } = lookOf(quality);
          const pad = index + 1;
          return (
            <li key={pad} className={`tone-${tone}`} aria-label={`Pad ${pad}: ${quality}`}>
              <Icon strokeWidth={2.6} /> {pad}
            </li>
          );
        })}
      </ul>
      <p role="status">{worst?.[1]}</p>
    </div>
  );
}
