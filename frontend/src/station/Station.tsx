import type { Frame, RunningSession, Status } from "../api/protocol.gen";
import { type Agent, useAgent } from "./agent";
import { ConsentRequest, Warning } from "./parts/notices";
import { Simulator } from "./parts/Simulator";
import { TopBar } from "./parts/TopBar";
import { Calibrating } from "./screens/Calibrating";
import { Picker } from "./screens/Picker";
import { Rating } from "./screens/Rating";
import { AwaitingTherapist, Playing, Ready, Resting } from "./screens/rounds";
import { Setup } from "./screens/Setup";
import { Stopped } from "./screens/Stopped";
import { Summary } from "./screens/Summary";
import { Welcome } from "./screens/Welcome";
import { Away, Locked, NoPlan, Opening, Problem, Unpaired, Waiting } from "./screens/waiting";
import { heldRaised, WornContext, wornIn } from "./worn";

function sessionScreen(status: Status, session: RunningSession, frame: Frame) {
  const raised = heldRaised(session, frame);
  if (frame.phase === "finished") return <Summary status={status} frame={frame} raised={raised} />;
  if (frame.stop) return <Stopped frame={frame} stop={frame.stop} raised={raised} />;
  switch (frame.phase) {
    case "setup":
      return <Setup key={frame.exercise} frame={frame} session={session} />;
    case "calibrating":
      return <Calibrating frame={frame} />;
    case "ready":
      return status.prescription?.supervised && !status.watched ? (
        <AwaitingTherapist frame={frame} />
      ) : (
        <Ready frame={frame} />
      );
    case "playing":
      return <Playing frame={frame} />;
    case "resting":
      return <Resting frame={frame} />;
    case "rating":
      return <Rating frame={frame} raised={raised} />;
  }
}

/** The agent alone decides the screen, so a reload lands where the patient was. */
function screenFor(agent: Agent) {
  if (agent.state === "locked") return <Locked />;
  if (agent.state === "away") return <Away />;
  if (agent.state !== "open") return <Waiting />;
  const { status, frame } = agent;
  if (status.session && frame) return sessionScreen(status, status.session, frame);
  if (status.starting) return <Opening />;
  if (status.session) return <Waiting />;
  if (status.search && (status.prescription || status.search.begun))
    return <Picker status={status} search={status.search} />;
  if (status.problem) return <Problem status={status} />;
  if (status.prescription) return <Welcome status={status} plan={status.prescription} />;
  return status.link === "unpaired" || status.link === "rejected" ? <Unpaired /> : <NoPlan />;
}

export function Station() {
  const agent = useAgent();
  const { status, frame } = agent.state === "open" ? agent : { status: null, frame: null };
  return (
    <div className="station">
      <TopBar status={status} frame={frame} />
      <main>
        <WornContext value={status?.session ? wornIn(status.session) : null}>
          {screenFor(agent)}
        </WornContext>
        <Warning text={status?.session ? status.problem : status?.link_message} />
        <Warning text={frame?.warning} />
        {frame?.phase !== "playing" && <Warning text={status?.notice} />}
        {frame?.pending && <ConsentRequest key={frame.pending.version} pending={frame.pending} />}
      </main>
      {status?.simulated_patient && <Simulator frame={frame} autopilot={status.autopilot} />}
    </div>
  );
}
