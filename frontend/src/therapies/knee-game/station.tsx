import { ArrowDown, ArrowUp } from "lucide-react";
import type { BirdView } from "../../api/protocol.gen";
import { kneeParts } from "../shared/knee";
import { viewOf } from "../shared/view";
import type { Controls, Scene, StationParts } from "../types";

const WORKING = 0.25;
const SQUEEZE: Controls = { effort: "hold", hint: "Hold the ↑ key or the mouse button now." };
const PREPARE: Controls = { hint: "Get ready to hold the ↑ key or the mouse button." };
const STEER: Controls = {
  effort: "height",
  hint: "Move the mouse up and down, or hold the ↑ key, to work the muscle.",
};

export default function kneeGame(scene: Scene): StationParts {
  const { frame } = scene;
  const bird = viewOf<BirdView>(frame, "bird");
  const effort = frame?.traces.activation ?? 0;
  const calibrating = frame?.countdown?.cue === "effort" ? SQUEEZE : PREPARE;
  return {
    ...kneeParts(scene, frame?.phase === "ready" && !frame.stop && effort > WORKING),
    ready: {
      text: "Fly the bird through the gaps. Your leg moves with it.",
      tips: [
        { icon: <ArrowUp />, text: "Tighten to go up" },
        { icon: <ArrowDown />, text: "Relax to go down" },
      ],
    },
    waiting: {
      text:
        bird && bird.lives < bird.max_lives
          ? "Good try. Take your time."
          : "Try going up and down.",
      button: "Fly",
    },
    effort,
    spoken: bird ? `Points: ${bird.score}. Lives: ${bird.lives}.` : "",
    sound: (before) =>
      bird && bird.lives < (viewOf<BirdView>(before, "bird")?.lives ?? 0) ? "hit" : null,
    summary: {
      score: "Points",
      active_s: "Time moving",
      range_deg: "Knee lift",
      mean_activation: "Average effort",
    },
    controls: frame?.phase === "calibrating" ? calibrating : STEER,
  };
}
