import type { Frame, StopView } from "../../api/protocol.gen";
import { ActionButton, Finish, LONG_GUARD_MS } from "../parts/KeyButton";
import { Seated } from "../parts/pictures";
import { Screen } from "../parts/Screen";

export function LowerLeg({ frame }: { frame: Frame }) {
  return (
    <ActionButton frame={frame} action="return_to_rest" hotkey="l">
      Lower my leg
    </ActionButton>
  );
}

export function Stopped({ frame, stop }: { frame: Frame; stop: StopView }) {
  const guarded = { frame, guardMs: LONG_GUARD_MS };
  return (
    <Screen
      picture={<Seated side={frame.side} angleDeg={frame.traces.angle_deg} />}
      title={stop.returning ? "Lowering your leg slowly" : "Stopped"}
      text={stop.message}
      main={
        stop.final ? (
          <Finish {...guarded} hotkey="space" />
        ) : (
          <ActionButton {...guarded} action="resume">
            Carry on
          </ActionButton>
        )
      }
      others={
        <>
          <LowerLeg frame={frame} />
          {!stop.final && <Finish frame={frame} />}
        </>
      }
    />
  );
}
