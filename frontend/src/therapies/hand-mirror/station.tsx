import { Hand, HandGrab } from "lucide-react";
import { HandFigure } from "../../games/HandFigure";
import type { Controls, Cue, Scene, StationParts } from "../types";
import { Forearm } from "./Forearm";
import { type Gesture, handView, POSE_DEG, request } from "./gestures";
import { Figure } from "./task";

const CONTROLS: Controls = {
  effort: "hold",
  aim: true,
  hint: "Hold ↑ to open and ↓ to close, or hold the mouse button above or below the middle.",
};
const PLACING = {
  band: "On bare skin, three fingers below the elbow. It may face any way.",
  electrodes:
    "Three fingers below the elbow: one pair on top of the forearm and one underneath. The reference one goes on the elbow.",
};

export default function handMirror({ side, frame, settings, worn }: Scene): StationParts {
  const mirrored = settings.source !== "weak";
  const other = side === "left" ? "right" : "left";
  const source = mirrored ? other : side;
  const view = handView(frame);
  const cue = (gesture: Gesture, title: string, text: string): Cue => ({
    title,
    text,
    kind: gesture === "rest" ? "rest" : "act",
    picture: <HandFigure flexionDeg={POSE_DEG[gesture]} side={source} label={title} />,
  });
  const { open_effort = 0, close_effort = 0 } = frame?.traces ?? {};
  const task =
    settings.task === "grasp" ? "Pick the fruit and fill the basket." : "Copy the hand you see.";
  return {
    limb: "hand",
    picture: frame ? <Figure frame={frame} /> : <HandFigure flexionDeg={[12]} side={side} />,
    toRest: { button: "Relax my hand", title: "Relaxing your hand slowly" },
    sensor: {
      title: `${worn === "electrodes" ? "Stick the electrodes" : "Put the band"} on your ${source} forearm`,
      text: PLACING[worn ?? "band"],
      picture: <Forearm side={source} worn={worn} />,
    },
    straps: {
      title: `Put the exoskeleton on your ${side} hand`,
      text: "Rest both arms on the table. Fasten each finger, then the wrist.",
    },
    cues: {
      relax: cue("rest", `Relax your ${source} hand`, "Let it lie loose on the table."),
      open: cue(
        "open",
        `Open your ${source} hand`,
        "Spread the fingers, lift the wrist, and hold.",
      ),
      close: cue("close", `Close your ${source} hand`, "Make a firm fist, and hold."),
    },
    ready: {
      text: `${task} ${mirrored ? `Move your ${source} hand, and your ${side} follows.` : "Try, and your fingers get help."}`,
      tips: [
        { icon: <Hand />, text: "Spread to open" },
        { icon: <HandGrab />, text: "Squeeze to close" },
      ],
    },
    waiting: { text: "Go on when you are ready.", button: "Go on" },
    effort: 0.8 * Math.max(open_effort, close_effort),
    spoken: view ? `${request(view)}. Points: ${view.score}.` : "",
    sound(before) {
      const last = handView(before);
      if (!view || !last) return null;
      if (view.score > last.score) return "point";
      return view.cue === last.cue ? null : "tick";
    },
    summary: {
      score: "Points",
      active_s: "Time moving",
      accuracy: "Gestures matched",
      completion_rate: "Moves finished",
    },
    controls: CONTROLS,
  };
}
