import { CloudCheck, HardDrive, Sun, Trophy } from "lucide-react";
import type { Frame, Status } from "../../api/protocol.gen";
import { send } from "../agent";
import { Figures } from "../parts/gauges";
import { KeyButton } from "../parts/KeyButton";
import { Emblem } from "../parts/pictures";
import { Screen } from "../parts/Screen";

export function Summary({ status, frame }: { status: Status; frame: Frame }) {
  const rounds = frame.results.length;
  const sent = status.link === "online" && status.unsent_s === 0;
  return (
    <Screen
      picture={<Emblem icon={rounds ? Trophy : Sun} tone="good" />}
      title={rounds ? "Well done today" : "That is all for today"}
      text={
        rounds
          ? `You played ${rounds} ${rounds === 1 ? "round" : "rounds"}. You can take the band off now.`
          : "You can take the band off now."
      }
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
