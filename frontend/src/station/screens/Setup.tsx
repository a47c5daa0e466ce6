import { Check, Ellipsis, TriangleAlert } from "lucide-react";
import { useState } from "react";
import type { ChannelView, Frame, RunningSession } from "../../api/protocol.gen";
import { ActionButton, Finish, KeyButton } from "../parts/KeyButton";
import { BothLegs, Seated, StrappedIn } from "../parts/pictures";
import { Screen } from "../parts/Screen";

type Quality = ChannelView["quality"];

/** The most pressing first. */
const ADVICE: Record<Quality, string> = {
  missing: "No signal yet. Check that the band is switched on.",
  flat: "A pad is not touching. Press the band onto bare skin.",
  clipping: "The signal is too strong. Make the band snug and sit still.",
  hum: "There is electrical hum. Move chargers and cables away.",
  noisy: "The signal is shaky. Make the band snug and rest your leg.",
  waiting: "Listening to your muscle…",
  good: "The signal is good.",
};

function lookOf(quality: Quality) {
  if (quality === "good") return { Icon: Check, tone: "good" };
  if (quality === "waiting") return { Icon: Ellipsis, tone: "neutral" };
  return { Icon: TriangleAlert, tone: "attention" };
}

function Signal({ channels }: { channels: ChannelView[] }) {
  const worst = Object.entries(ADVICE).find(([name]) => channels.some((c) => c.quality === name));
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

export function Setup({ frame, session }: { frame: Frame; session: RunningSession }) {
  const [step, setStep] = useState<"band" | "straps">("band");
  const { side } = frame;
  const canGoOn = frame.actions.includes("continue");
  const finish = <Finish frame={frame} />;

  if (frame.advice) {
    return (
      <Screen
        picture={<Seated side={side} />}
        title="Let's try that once more"
        text={frame.advice}
        main={
          <ActionButton frame={frame} action="continue">
            Try again
          </ActionButton>
        }
        others={finish}
      >
        <Signal channels={frame.channels} />
      </Screen>
    );
  }
  if (step === "straps") {
    return (
      <Screen
        picture={<StrappedIn side={side} />}
        title="Fasten the straps"
        text="Sit well back. Close the straps at your waist, thigh and shin."
        main={
          <ActionButton frame={frame} action="continue">
            Continue
          </ActionButton>
        }
        others={
          <KeyButton hotkey="b" onPress={() => setStep("band")}>
            Back
          </KeyButton>
        }
      >
        {!canGoOn && <Signal channels={frame.channels} />}
      </Screen>
    );
  }
  return (
    <Screen
      picture={
        <>
          <Seated side={side} />
          <BothLegs side={side} />
        </>
      }
      title={`Put the band on your ${side} thigh`}
      text="On the front, on bare skin, about 20 cm above the knee."
      main={
        session.actuator.kind === "none" ? (
          <ActionButton frame={frame} action="continue">
            Continue
          </ActionButton>
        ) : (
          canGoOn && (
            <KeyButton hotkey="space" onPress={() => setStep("straps")}>
              Continue
            </KeyButton>
          )
        )
      }
      others={finish}
    >
      <Signal channels={frame.channels} />
    </Screen>
  );
}
