import type { Frame } from "../../api/protocol.gen";
import { HandFigure } from "../../games/HandFigure";
import type { Renderer } from "../../games/paint";
import type { TaskParts } from "../types";
import { createCuesScene } from "./cues";
import { fingersDeg, handView, request } from "./gestures";
import { createOrchardScene } from "./orchard";
import { drawBanner } from "./paint";

function createRenderer(scale: number): Renderer {
  const [cues, orchard] = [createCuesScene(scale), createOrchardScene(scale)];
  return (pen, moment, calm) => {
    const view = handView(moment.to);
    if (!view) return;
    if (view.kind === "orchard") orchard(pen, view, moment, calm);
    else cues(pen, view, moment);
    drawBanner(pen, view.waiting ? "Take your time" : request(view), view.score);
  };
}

export function Figure({ frame }: { frame: Frame }) {
  return <HandFigure flexionDeg={fingersDeg(frame)} side={frame.side} />;
}

export default { createRenderer, Figure } satisfies TaskParts;
