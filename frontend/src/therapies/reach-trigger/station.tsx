import { Flower2, Sun } from "lucide-react";
import type { ReachView } from "../../api/protocol.gen";
import { viewOf } from "../shared/view";
import type { Controls, Scene, StationParts } from "../types";
import { ArmFigure } from "./ArmFigure";
import { prompt } from "./words";

const PUSH: Controls = { effort: "hold", hint: "Hold the ↑ key or the mouse button now." };
const PREPARE: Controls = { hint: "Get ready to hold the ↑ key or the mouse button." };
const REACH: Controls = {
  effort: "hold",
  aim: true,
  hint: "Hold the arrow keys, or the mouse button on the side that you want to reach for.",
};

export default function reachTrigger({ side, frame }: Scene): StationParts {
  const view = viewOf<ReachView>(frame, "reach");
  const calibrating = frame?.countdown?.cue === "effort" ? PUSH : PREPARE;
  return {
    limb: "arm",
    picture: <ArmFigure {...{ side, frame }} sensor={frame !== null} />,
    toRest: { button: "Bring my arm back", title: "Bringing your arm back slowly" },
    sensor: {
      title: `Put the sensor on your ${side} arm`,
      text: "On bare skin, over the shoulder and arm muscles that your therapist showed you.",
    },
    straps: {
      title: "Fasten the straps",
      text: "Sit well back. Lay your forearm on the support and close its straps.",
      picture: <ArmFigure {...{ side, frame }} sensor straps />,
    },
    cues: {
      get_ready: { title: "Get ready", text: "In a moment, push forward.", kind: "prepare" },
      effort: { title: "Push forward", text: "Firmly, without pain. Your arm need not move." },
    },
    ready: {
      text: "Take the butterfly to each leaf that lights up. Trying is what counts.",
      tips: [
        { icon: <Sun />, text: "Reach for the light" },
        { icon: <Flower2 />, text: "Relax in between" },
      ],
    },
    waiting: { text: "We start again from the middle.", button: "Continue" },
    spoken: view ? `${prompt(view)}. Targets reached: ${view.score}. ${view.notice ?? ""}` : "",
    sound: (before) =>
      view?.phase === "wait" && viewOf<ReachView>(before, "reach")?.phase === "rest" ? "go" : null,
    summary: {
      score: "Targets reached",
      self_started: "Started by you",
      own_share: "Your share of the work",
      active_s: "Time training",
    },
    controls: frame?.phase === "calibrating" ? calibrating : REACH,
  };
}
