import { Eye } from "lucide-react";
import type { Frame } from "../../api/protocol.gen";
import { TaskCanvas } from "../../games/TaskCanvas";
import { taskParts } from "../../therapies/registry";
import { feed } from "../agent";
import { EffortMeter, Figures, Ring } from "../parts/gauges";
import { ActionButton, Finish } from "../parts/KeyButton";
import { Emblem } from "../parts/pictures";
import { Screen, Title } from "../parts/Screen";
import type { Showing } from "../therapies";

export function Ready({ frame, therapy }: Showing) {
  const { picture, effort, ready } = therapy;
  return (
    <Screen
      picture={
        <>
          {picture}
          {effort !== undefined && <EffortMeter share={effort} />}
        </>
      }
      title={`Ready for round ${frame.block}`}
      text={ready.text}
      main={
        <ActionButton frame={frame} action="continue">
          {ready.button}
        </ActionButton>
      }
      others={
        <>
          <ActionButton frame={frame} action="recalibrate" hotkey="r">
            Measure again
          </ActionButton>
          <Finish frame={frame} />
        </>
      }
    >
      {ready.tips.length > 0 && (
        <ul className="how-to">
          {ready.tips.map(({ icon, text }) => (
            <li key={text} className="card">
              {icon} {text}
            </li>
          ))}
        </ul>
      )}
    </Screen>
  );
}

export function AwaitingTherapist({ frame }: { frame: Frame }) {
  return (
    <Screen
      picture={<Emblem icon={Eye} />}
      title="Waiting for your therapist"
      text="You are all set. You can play as soon as they are watching."
      others={<Finish frame={frame} />}
    />
  );
}

export function Playing({ frame, therapy: { waiting, effort, spoken } }: Showing) {
  const { Figure } = taskParts(frame.therapy);
  return (
    <div className="playing">
      <Title className="visually-hidden">{`Round ${frame.block}`}</Title>
      <div className="stage">
        <TaskCanvas feed={feed} />
        {frame.task?.waiting && (
          <div className="card prompt">
            <p role="status">{waiting.text}</p>
            <ActionButton frame={frame} action="continue">
              {waiting.button}
            </ActionButton>
          </div>
        )}
      </div>
      <div className="body-view">
        {effort !== undefined && <EffortMeter share={effort} />}
        {Figure && <Figure frame={frame} />}
      </div>
      <p className="visually-hidden" role="status" aria-label="Score">
        {spoken}
      </p>
    </div>
  );
}

export function Resting({ frame, therapy }: Showing) {
  const result = frame.results.at(-1);
  return (
    <Screen
      picture={frame.countdown && <Ring countdown={frame.countdown} />}
      title="Well done. Now rest"
      text={
        result &&
        `That was round ${result.block} of ${frame.blocks}. Let your ${therapy.limb} go loose.`
      }
      others={<Finish frame={frame} />}
    >
      {result && <Figures therapy={therapy} values={result.metrics} />}
    </Screen>
  );
}
