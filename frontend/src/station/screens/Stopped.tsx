import { useState } from "react";
import type { Frame, StopView } from "../../api/protocol.gen";
import { Spinner } from "../../ui";
import { ActionButton, Finish, KeyButton, LONG_GUARD_MS } from "../parts/KeyButton";
import { Warning } from "../parts/notices";
import { Seated } from "../parts/pictures";
import { Screen } from "../parts/Screen";
import { Signal } from "../parts/Signal";

export const SUPPORT_LEG = "Support your leg, or ask a helper to. Then undo the straps.";

const WAITING_FOR: [RegExp, string][] = [
  [/^signal_/, "Waiting for a steady signal"],
  [/^(spasm|clonus|cocontraction)$/, "Waiting for your muscle to relax. Take your time"],
  [/^(feedback_stale|tracking_error|stall|excess_torque)$/, "Waiting for the exoskeleton"],
  [/^unsupervised$/, "Waiting for your therapist"],
];
/** These do not pass by waiting. */
const LASTING = ["drive_fault", "limit_switch"];

export function LowerLeg({ frame, hotkey = "l" }: { frame: Frame; hotkey?: string }) {
  const guardMs = hotkey === "space" ? LONG_GUARD_MS : undefined;
  return (
    <ActionButton frame={frame} action="return_to_rest" hotkey={hotkey} guardMs={guardMs}>
      Lower my leg
    </ActionButton>
  );
}

export function RaisedWarning({ frame, raised }: Omit<Props, "stop">) {
  const advice = frame.actions.includes("return_to_rest")
    ? "Lower it before you finish."
    : SUPPORT_LEG;
  return raised && <Warning text={`Your leg is still raised. ${advice}`} />;
}

function waitingFor({ warning }: Frame, { reason }: StopView): string {
  // A warning, shown below, names what is in the way now.
  const known = warning ? undefined : WAITING_FOR.find(([pattern]) => pattern.test(reason));
  return known?.[1] ?? "Waiting until it is safe to carry on";
}

interface Props {
  frame: Frame;
  stop: StopView;
  raised: boolean;
}

export function Stopped({ frame, stop, raised }: Props) {
  const [finishing, setFinishing] = useState(false);
  const guarded = { frame, guardMs: LONG_GUARD_MS };
  const picture = <Seated side={frame.side} angleDeg={frame.traces.angle_deg} />;
  const canResume = frame.actions.includes("resume");
  const over = stop.final || (LASTING.includes(stop.reason) && !canResume);

  if (stop.returning) {
    const others = <Finish frame={frame} />;
    return (
      <Screen
        picture={picture}
        title="Lowering your leg slowly"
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
            <LowerLeg frame={frame} hotkey="space" />
          ) : (
            !raised && <Finish {...guarded} hotkey="space" />
          )
        }
        others={
          <>
            {raised ? <Finish {...guarded} /> : <LowerLeg frame={frame} />}
            {!over && (
              <KeyButton hotkey="b" onPress={() => setFinishing(false)}>
                Back
              </KeyButton>
            )}
          </>
        }
      >
        <RaisedWarning frame={frame} raised={raised} />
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
          <LowerLeg frame={frame} />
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
      {stop.reason.startsWith("signal_") && <Signal channels={frame.channels} />}
    </Screen>
  );
}
