import { ArrowDown, ArrowUp, Eye } from "lucide-react";
import type { Frame } from "../../api/protocol.gen";
import { KneeFigure } from "../../games/KneeFigure";
import { TaskCanvas } from "../../games/TaskCanvas";
import { feed } from "../agent";
import { EffortMeter, Figures, Ring } from "../parts/gauges";
import { ActionButton, Finish } from "../parts/KeyButton";
import { Emblem, Seated } from "../parts/pictures";
import { Screen, Title } from "../parts/Screen";

export function Ready({ frame }: { frame: Frame }) {
  const { activation = 0, angle_deg } = frame.traces;
  return (
    <Screen
      picture={
        <>
          <Seated side={frame.side} angleDeg={angle_deg} working={activation > 0.25} />
          <EffortMeter share={activation} />
        </>
      }
      title={`Ready for round ${frame.block}`}
      text="Fly the bird through the gaps. Your leg moves with it."
      main={
        <ActionButton frame={frame} action="continue">
          Play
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
      <ul className="how-to">
        <li className="card">
          <ArrowUp /> Tighten to go up
        </li>
        <li className="card">
          <ArrowDown /> Relax to go down
        </li>
      </ul>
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

export function Playing({ frame }: { frame: Frame }) {
  const { task, traces } = frame;
  return (
    <div className="playing">
      <Title className="visually-hidden">{`Round ${frame.block}`}</Title>
      <div className="stage">
        <TaskCanvas feed={feed} />
        {task?.state === "hovering" && (
          <div className="card prompt">
            <p role="status">
              {task.lives < task.max_lives ? "Good try. Take your time." : "Try going up and down."}
            </p>
            <ActionButton frame={frame} action="continue">
              Fly
            </ActionButton>
          </div>
        )}
      </div>
      <div className="body-view">
        <EffortMeter share={traces.activation} />
        {traces.angle_deg !== undefined && (
          <KneeFigure angleDeg={traces.angle_deg} side={frame.side} />
        )}
      </div>
      <p className="visually-hidden" role="status" aria-label="Score">
        {task && `Points: ${task.score}. Lives: ${task.lives}.`}
      </p>
    </div>
  );
}

export function Resting({ frame }: { frame: Frame }) {
  const result = frame.results.at(-1);
  return (
    <Screen
      picture={frame.countdown && <Ring countdown={frame.countdown} />}
      title="Well done. Now rest"
      text={result && `That was round ${result.block} of ${frame.blocks}. Let your leg go loose.`}
      others={<Finish frame={frame} />}
    >
      {result && <Figures therapy={result.therapy} values={result.metrics} />}
    </Screen>
  );
}
