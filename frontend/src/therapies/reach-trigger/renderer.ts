import type { ReachView } from "../../api/protocol.gen";
import { lerp } from "../../games/feed";
import { box, cached, HEIGHT, oval, type Pen, type Renderer, TURN, WIDTH } from "../../games/paint";
import { viewOf } from "../shared/view";
import { drawButterfly, drawLily, drawPad, paintPond } from "./pond";
import { place } from "./targets";
import { prompt } from "./words";

const RING = 240; // stage units from the centre to a target, whatever the distance on the table
const CENTRE_Y = 408;
const PAD = 46;
const BLOOM_S = 0.7;
const LIGHT = "#ffe27a";
const PETALS: Record<string, [string, string] | undefined> = {
  own: ["#f48fb8", "#ffd3e3"],
  helped: ["#dfe8f5", "#ffffff"],
};

function ring(pen: Pen, stroke: string, x: number, y: number, radius: number, width: number) {
  pen.strokeStyle = stroke;
  pen.lineWidth = width;
  pen.beginPath();
  pen.arc(x, y, radius, 0, TURN);
  pen.stroke();
}

function drawBanner(pen: Pen, view: ReachView) {
  const count = `${view.reaches} of ${view.max_reaches}`;
  box(pen, "#fff", [WIDTH / 2 - 290, 14, 580, 68], 34);
  pen.fillStyle = "#17323b";
  pen.textBaseline = "middle";
  pen.textAlign = "left";
  pen.font = "700 36px 'Figtree Variable', system-ui, sans-serif";
  pen.fillText(prompt(view), WIDTH / 2 - 258, 50);
  pen.textAlign = "right";
  pen.font = "600 28px 'Figtree Variable', system-ui, sans-serif";
  pen.fillStyle = "#526166";
  pen.fillText(count, WIDTH / 2 + 258, 50);
  if (!view.notice) return;
  box(pen, "#fdf0d5", [WIDTH / 2 - 400, HEIGHT - 36, 800, 44], 14);
  pen.textAlign = "center";
  pen.font = "600 22px 'Figtree Variable', system-ui, sans-serif";
  pen.fillStyle = "#7d4a00";
  pen.fillText(view.notice, WIDTH / 2, HEIGHT - 17);
}

export function createReachRenderer(scale: number): Renderer {
  const pond = cached(WIDTH, HEIGHT, scale, paintPond);
  let heldS = 0;

  return (pen, { from, to, mix, timeS }, calm) => {
    const view = viewOf<ReachView>(to, "reach");
    if (!view) return;
    const before = viewOf<ReachView>(from, "reach") ?? view;
    const perM = RING / view.distance_m;
    const x = perM * lerp(before.hand[0], view.hand[0], mix);
    const y = -perM * lerp(before.hand[1], view.hand[1], mix);
    const outward = view.phase === "wait" || view.phase === "move";
    const [goalX, goalY] = place(view.target, outward ? RING : 0);
    if (view.phase !== "hold") heldS = timeS;

    pond(pen, 0, 0);
    pen.save();
    pen.translate(WIDTH / 2, CENTRE_Y);
    if (outward || (view.phase === "return" && !view.waiting)) {
      const pulse = calm ? 0 : 4 * Math.sin(TURN * 0.8 * timeS);
      const length = Math.hypot(goalX - x, goalY - y);
      for (let along = PAD + 26; along < length - 20; along += 26) {
        oval(pen, LIGHT, lerp(goalX, x, along / length), lerp(goalY, y, along / length), 5);
      }
      oval(pen, "#fff2b040", goalX, goalY, PAD + 24 + pulse);
      ring(pen, LIGHT, goalX, goalY, PAD + 9, 8);
    }
    drawPad(pen, 0, 0, PAD, "#8fcb86", 1.2);
    for (const [target, done] of view.done.entries()) {
      const [padX, padY] = place(target, RING);
      const lit = outward && target === view.target;
      drawPad(pen, padX, padY, PAD, lit ? "#d9ef9a" : "#5fae74", 2.3 * target);
      const fresh = !calm && view.phase === "hold" && target === view.target;
      const grown = fresh ? Math.min(1, (timeS - heldS) / BLOOM_S) : 1;
      const petals = PETALS[done];
      if (petals) drawLily(pen, padX, padY, 44 * Math.max(0, grown), petals);
      else if (done === "short") oval(pen, "#ffd3e3", padX, padY, 9, 13);
    }
    if (view.guide) ring(pen, "#ffffffb0", perM * view.guide[0], -perM * view.guide[1], 13, 4);
    if (to.traces.muscle_on) oval(pen, "#ffffff59", x, y, 50);
    const flying = !calm && !view.waiting && (view.phase === "move" || view.phase === "return");
    drawButterfly(pen, x, y, flying ? 0.8 + 0.2 * Math.cos(TURN * 2 * timeS) : 1);
    pen.restore();
    drawBanner(pen, view);
  };
}
