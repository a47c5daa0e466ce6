import { useState } from "react";
import type { RunningSession } from "../../api/protocol.gen";
import { ActionButton, Finish, KeyButton } from "../parts/KeyButton";
import { Screen } from "../parts/Screen";
import { Signal } from "../parts/Signal";
import type { Showing } from "../therapies";

export function Setup({ session, ...showing }: Showing & { session: RunningSession }) {
  const { frame, therapy } = showing;
  const { picture, sensor, straps, title, limb } = therapy;
  const [at, setAt] = useState(0);
  const steps = [sensor, session.actuator.kind !== "none" && straps].filter((step) => !!step);
  const step = steps[at] ?? { title: "Sit comfortably", text: `Let your ${limb} go loose.` };
  const canGoOn = frame.actions.includes("continue");
  const finish = <Finish frame={frame} />;
  const goOn = (label: string) => (
    <ActionButton frame={frame} action="continue">
      {label}
    </ActionButton>
  );

  if (frame.advice) {
    return (
      <Screen
        picture={picture}
        title="Let's try that once more"
        text={frame.advice}
        main={goOn("Try again")}
        others={finish}
      >
        <Signal {...showing} />
      </Screen>
    );
  }
  return (
    <Screen
      picture={picture}
      {...step}
      main={
        at + 1 >= steps.length
          ? goOn("Continue")
          : canGoOn && (
              <KeyButton hotkey="space" onPress={() => setAt(at + 1)}>
                Continue
              </KeyButton>
            )
      }
      others={
        at === 0 ? (
          finish
        ) : (
          <KeyButton hotkey="b" onPress={() => setAt(at - 1)}>
            Back
          </KeyButton>
        )
      }
    >
      {frame.exercises > 1 && at === 0 && <p className="saved">Next: {title}</p>}
      {sensor && (at === 0 || !canGoOn) && <Signal {...showing} />}
    </Screen>
  );
}
