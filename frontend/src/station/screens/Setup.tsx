import { useState } from "react";
import type { Frame, RunningSession } from "../../api/protocol.gen";
import { ActionButton, Finish, KeyButton } from "../parts/KeyButton";
import { BothLegs, Seated, StrappedIn } from "../parts/pictures";
import { Screen } from "../parts/Screen";
import { Signal } from "../parts/Signal";
import { wornIn } from "../worn";

const PLACING = {
  band: "On the front, on bare skin, about 20 cm above the knee.",
  electrodes:
    "On the front, on clean skin, about 20 cm above the knee, in line with the leg. The reference one goes on the kneecap.",
};

export function Setup({ frame, session }: { frame: Frame; session: RunningSession }) {
  const [step, setStep] = useState<"band" | "straps">("band");
  const { side } = frame;
  const worn = wornIn(session);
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
      title={`${worn === "band" ? "Put the band" : "Stick the electrodes"} on your ${side} thigh`}
      text={PLACING[worn]}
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
