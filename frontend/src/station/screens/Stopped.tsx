import type { Frame, StopView } from "../../api/protocol.gen";
import { ActionButton, LONG_GUARD_MS } from "../parts/KeyButton";
import { Seated } from "../parts/pictures";
import { Screen } from "../parts/Screen";

export function Stopped({ frame, stop }: { frame: Frame; stop: StopView }) {
  const guarded = { frame, guardMs: LONG_GUARD_MS };
  const finish = (hotkey: string) => (
    <ActionButton {...guarded} action="finish" hotkey={hotkey}>
      Finish for today
    </ActionButton>
  );
  return (
    <Screen
      picture={<Seated side={frame.side} angleDeg={frame.traces.angle_deg} />}
      title={stop.returning ? "Lowering your leg slowly" : "Stopped"}
      text={stop.message}
      main={
        stop.final ? (
          finish("space")
        ) : (
          <ActionButton {...guarded} action="resume">
            Carry on
          </ActionButton>
        )
      }
      others={
        <>
          <ActionButton {...guarded} action="return_to_rest" hotkey="l">
            Lower my leg
          </ActionButton>
          {!stop.final && finish("f")}
        </>
      }
    />
  );
}
