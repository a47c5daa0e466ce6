import { Info, Pause, Star } from "lucide-react";
import { kneeParts } from "../shared/knee";
import type { Controls, Cue, Scene, StationParts } from "../types";
import { Effort, Sites } from "./pictures";
import { instruction, isUncalibrated, targetsOf, UNCALIBRATED, type Way } from "./view";

const HARD = "As hard as you can without pain. Your leg will not move.";
const STEER: Controls = {
  aim: true,
  hint: "↑ or the mouse up straightens. ↓ or the mouse down bends. The middle relaxes.",
};
const CUED: Record<string, Controls> = {
  extend: { aim: true, hint: "Hold the ↑ key now." },
  flex: { aim: true, hint: "Hold the ↓ key now." },
};
const PREPARE: Controls = { hint: "Get ready to hold ↑ to push, or ↓ to pull." };

export default function kneeTorque(scene: Scene): StationParts {
  const { frame, side } = scene;
  const view = targetsOf(frame);
  const angleDeg = frame?.angles_deg.knee ?? 90;
  const uncalibrated = isUncalibrated(frame);
  const effort = (way: Way, title: string): Cue => ({
    title,
    text: HARD,
    picture: <Effort {...{ side, angleDeg, way }} />,
  });
  return {
    ...kneeParts({ ...scene, worn: null }),
    sensor: {
      title: `Stick the electrodes on your ${side} leg`,
      text: "On the front of the thigh, the back of the thigh and, if you have a third pair, the calf.",
      picture: <Sites side={side} />,
    },
    cues: {
      before_extend: { title: "Get ready", text: "Next, push your foot forward.", kind: "prepare" },
      extend: effort("extend", "Push your foot forward"),
      before_flex: { title: "Let go", text: "Next, pull your heel back.", kind: "prepare" },
      flex: effort("flex", "Pull your heel back"),
      move: { title: "Let your leg go loose", text: "It will be lifted slowly.", kind: "rest" },
    },
    ready: {
      text: "Your own effort moves your knee.",
      tips: [
        { icon: <Star />, text: "Push or pull to the star" },
        { icon: <Pause />, text: "Relax to stay there" },
        ...(uncalibrated ? [{ icon: <Info />, text: UNCALIBRATED }] : []),
      ],
    },
    waiting: { text: "Try pushing and pulling.", button: "Go" },
    effort: frame?.traces.effort ?? 0,
    spoken: view ? `Stars: ${view.score}. ${instruction(view, angleDeg)}.` : "",
    sound: (before) => {
      const locked = typeof targetsOf(before)?.charge === "number";
      return locked && view?.charge === null ? "go" : null;
    },
    summary: {
      score: "Stars",
      active_s: "Time moving",
      // An uncalibrated torque would pass for a measure of strength.
      ...(frame?.traces.torque_calibrated
        ? { extension_nm: "Best push", flexion_nm: "Best pull" }
        : { range_deg: "Knee movement" }),
    },
    controls:
      frame?.phase === "calibrating" ? (CUED[frame.countdown?.cue ?? ""] ?? PREPARE) : STEER,
  };
}
