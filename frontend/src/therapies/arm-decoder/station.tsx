import { Flower2, Hand } from "lucide-react";
import type { PoseView } from "../../api/protocol.gen";
import { viewOf } from "../shared/view";
import type { Controls, Scene, StationParts } from "../types";
import { ArmFigure } from "./ArmFigure";
import { EASY_POSE, poseOf } from "./arm";

const WATCH: Controls = { hint: "The simulated patient makes this recording by themselves." };
const STEER: Controls = {
  aim: true,
  hint: "Place the wrist with the mouse or the arrow keys. The hand turns by itself.",
};

export default function armDecoder({ side, frame }: Scene): StationParts {
  const game = viewOf<PoseView>(frame, "poses");
  const pose = poseOf(frame?.angles_deg ?? {});
  const moving = { picture: <ArmFigure {...{ side, pose }} show="arrows" />, meter: false };
  const before = { title: "Get ready", kind: "prepare", meter: false } as const;
  return {
    limb: "arm",
    picture: <ArmFigure {...{ side, pose }} />,
    raised: false,
    toRest: { button: "Bring my arm back", title: "Bringing your arm back slowly" },
    sensor: {
      title: `Stick the electrodes on your ${side} arm`,
      text: "On both sides of the shoulder, the upper arm and the forearm, as you were shown.",
      picture: <ArmFigure side={side} pose={EASY_POSE} show="electrodes" />,
    },
    straps: {
      title: "Fasten the straps",
      text: "Rest your arm in the supports. Close the straps at your upper arm, forearm and hand.",
      picture: <ArmFigure side={side} pose={EASY_POSE} show="straps" />,
    },
    cues: {
      before_move: { ...before, text: "In a moment, move your arm. The device will follow you." },
      before_copy: { ...before, text: "In a moment this arm will move. Move with it." },
      move: {
        ...moving,
        title: "Move your arm freely",
        text: "Shoulder, elbow and wrist, in large, slow movements. Keep changing them.",
      },
      copy: {
        title: "Move with this arm",
        text: "Copy its shoulder, elbow and wrist, with your own muscles.",
        meter: false,
      },
    },
    ready: {
      text: "Match each pose to open a flower.",
      tips: [
        { icon: <Hand />, text: "Move into the outline" },
        { icon: <Flower2 />, text: "Hold it there" },
      ],
    },
    waiting: { text: "Try moving your arm.", button: "Go" },
    spoken: game ? `Flowers: ${game.score} of ${game.poses}.` : "",
    summary: { score: "Flowers", active_s: "Time moving", pose_time_s: "Time for a flower" },
    controls: frame?.phase === "playing" ? STEER : WATCH,
  };
}
