import { useState } from "react";
import type { Frame, StopView } from "../../api/protocol.gen";
import { Spinner } from "../../ui";
import { ActionButton, Finish, KeyButton, LONG_GUARD_MS } from "../parts/KeyButton";
import { Warning } from "../parts/notices";
import { Screen } from "../parts/Screen";
import { Signal } from "../parts/Signal";
import type { Showing } from "../therapies";

export const supportAdvice = (limb: string) =>
  `Support your ${limb}, or ask a helper to. Then undo the straps.`;

const WAITING_FOR: [RegExp, string][] = [
  [/^signal_/, "Waiting for a steady signal"],
  [/^(spasm|clonus|cocontraction)$/, "Waiting for your muscle to relax. Take your time"],
  [/^(feedback_stale|tracking_error|stall|excess_torque)$/, "Waiting for the exoskeleton"],
  [/^unsupervised$/, "Waiting for your therapist"],
];
/** These do not pass by waiting. */
const LASTING = ["drive_fault", "limit_switch"];

export function ToRest({ frame, therapy, hotkey = "l" }: Showing & { hotkey?: string }) {
  const guardMs = hotkey === "space" ? LONG_GUARD_MS : undefined;
  return (
    <ActionButton frame={frame} action="return_to_rest" hotkey={hotkey} guardMs={guardMs}>
      {therapy.toRest.button}
    </ActionButton>
  );
}

export function RaisedWarning({ frame, therapy: { raised, limb } }: Showing) {
  const advice = frame.actions.includes("return_to_rest")
    ? "Lower it before you finish."
    : supportAdvice(limb);
  return raised && <Warning text={`Your ${limb} is still raised. ${advice}`} />;
}

function waitingFor({ warning }: Frame, { reason }: StopView): string {
  // A warning, shown below, names what is in the way now.
  const known = warning ? undefined : WAITING_FOR.find(([pattern]) => pattern.test(reason));
  return known?.[1] ?? "Waiting until it is safe to carry on";
}

export function Stopped({ stop, ...showing }: Showing & { stop: StopView }) {
  const { frame, therapy } = showing;
  const { picture, raised } = therapy;
  const [finishing, setFinishing] = useState(false);
  const guarded = { frame, guardMs: LONG_GUARD_MS };
  const canResume = frame.actions.includes("resume");
  const over = stop.final || (LASTING.includes(stop.reason) && !canResume);

  if (stop.returning) {
    const others = <Finish frame={frame} />;
    return (
      <Screen
        picture={picture}
        title={therapy.toRest.title}
        text="Let it go loose."
        others={others}
      />
    );
  }
  if (over || finishing) {
    const canLower = frame.actions.includes("return_to_rest");
    return (
      <Screen
        picture={picture}
        title={over ? "Stopped" : "Before you finish"}
        text={over && stop.message}
        main={
          raised && canLower ? (
            <ToRest {...showing} hotkey="space" />
          ) : (
            !raised && <Finish {...guarded} hotkey="space" />
          )
        }
        others={
          <>
            {raised ? <Finish {...guarded} /> : <ToRest {...showing} />}
            {!over && (
              <KeyButton hotkey="b" onPress={() => setFinishing(false)}>
                Back
              </KeyButton>
            )}
          </>
        }
      >
        <RaisedWarning {...showing} />
      </Screen>
    );
  }
  return (
    <Screen
      picture={picture}
      title="Stopped"
      text={stop.message}
      main={
        canResume ? (
          <ActionButton {...guarded} action="resume">
            Carry on
          </ActionButton>
        ) : (
          <Spinner label={`${waitingFor(frame, stop)}…`} />
        )
      }
      others={
        <>
          <ToRest {...showing} />
          {raised ? (
            <KeyButton hotkey="f" onPress={() => setFinishing(true)}>
              Finish for today
            </KeyButton>
          ) : (
            <Finish frame={frame} />
          )}
        </>
      }
    >
      {stop.reason.startsWith("signal_") && <Signal {...showing} />}
    </Screen>
  );
}
