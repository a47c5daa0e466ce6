import { CloudCheck, HardDrive, Sun, Trophy } from "lucide-react";
import { use } from "react";
import type { Frame, Status } from "../../api/protocol.gen";
import { send } from "../agent";
import { Figures } from "../parts/gauges";
import { KeyButton } from "../parts/KeyButton";
import { Emblem, Seated } from "../parts/pictures";
import { Screen } from "../parts/Screen";
import { WornContext } from "../worn";
import { SUPPORT_LEG } from "./Stopped";

export function Summary({
  status,
  frame,
  raised,
}: {
  status: Status;
  frame: Frame;
  raised: boolean;
}) {
  const takeOff = `You can take the ${use(WornContext)} off now.`;
  const rounds = frame.results.length;
  const sent = status.link === "online" && status.unsent_s === 0;
  const allDone = {
    picture: <Emblem icon={rounds ? Trophy : Sun} tone="good" />,
    title: rounds ? "Well done today" : "That is all for today",
    text: rounds
      ? `You played ${rounds} ${rounds === 1 ? "round" : "rounds"}. ${takeOff}`
      : takeOff,
  };
  const stillRaised = {
    picture: <Seated side={frame.side} angleDeg={frame.traces.angle_deg} />,
    title: "Your leg is still raised",
    text: SUPPORT_LEG,
  };
  return (
    <Screen
      {...(raised ? stillRaised : allDone)}
      main={
        <KeyButton hotkey="space" onPress={() => send({ type: "dismiss" })}>
          Done
        </KeyButton>
      }
    >
      {rounds > 0 && <Figures therapy={frame.therapy} values={frame.totals} />}
      {/* A problem, shown below, may be that the training could not be saved. */}
      {!status.problem && (
        <p className="saved" role="status">
          {sent ? <CloudCheck /> : <HardDrive />}
          {sent
            ? "Sent to your therapist."
            : "Saved on this computer. It will be sent later, by itself."}
        </p>
      )}
    </Screen>
  );
}
