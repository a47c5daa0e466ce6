import { Feather, Hand } from "lucide-react";
import type { CycleView } from "../../api/protocol.gen";
import { HandFigure } from "../../games/HandFigure";
import { kneeParts } from "../shared/knee";
import { viewOf } from "../shared/view";
import type { Scene, StationParts } from "../types";
import { Figure, isHand } from "./Figure";
import { motionWords } from "./renderer";

function handParts({ frame, side }: Scene): StationParts {
  return {
    limb: "hand",
    picture: frame ? <Figure frame={frame} /> : <HandFigure flexionDeg={[15]} side={side} />,
    toRest: { button: "Open my hand", title: "Opening your hand slowly" },
    straps: {
      title: `Put the exoskeleton on your ${side} hand`,
      text: "Rest your arm on the table. Fasten each finger, then the wrist.",
    },
  };
}

export default function passive(scene: Scene): StationParts {
  const hand = scene.frame ? isHand(scene.frame) : scene.settings.limb === "hand";
  const cycles = viewOf<CycleView>(scene.frame, "cycles");
  return {
    ...(hand ? handParts(scene) : kneeParts({ ...scene, worn: null })),
    sensor: null,
    ready: {
      text: `Your ${hand ? "hand" : "leg"} will be moved slowly. You need do nothing.`,
      tips: [
        { icon: <Feather />, text: "Stay loose" },
        { icon: <Hand />, text: "Push back, and it stops" },
      ],
      button: "Begin",
    },
    waiting: { text: "Go on when you feel loose.", button: "Go on" },
    spoken: cycles ? motionWords(cycles) : "",
    summary: { cycles: "Movements", active_s: "Time moving", range_deg: "Range" },
    controls: { effort: "hold", hint: "Hold the ↑ key or the mouse button to resist." },
  };
}
