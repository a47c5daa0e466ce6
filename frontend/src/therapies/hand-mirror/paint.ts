import type { Frame } from "../../api/protocol.gen";
import { lerp, type Moment } from "../../games/feed";
import { handMarks, type Mark } from "../../games/handShape";
import { box, type Pen, WIDTH } from "../../games/paint";
import { drawStar } from "../shared/star";
import { fingersDeg, POSE_DEG } from "./gestures";

export const INK = "#17323b";
const FIST_DEG = POSE_DEG.close[0] ?? 0;

export function words(pen: Pen, text: string, x: number, y: number, size: number, fill = INK) {
  pen.fillStyle = fill;
  pen.textAlign = "center";
  pen.font = `700 ${size}px 'Figtree Variable', system-ui, sans-serif`;
  pen.fillText(text, x, y);
}

/** The request and the score, together in the middle, where a neglected side hides neither. */
export function drawBanner(pen: Pen, text: string, score: number) {
  box(pen, "#fff", [WIDTH / 2 - 400, 22, 800, 92], 46);
  box(pen, "#fdf0d5", [WIDTH / 2 + 220, 32, 170, 72], 36);
  words(pen, text, WIDTH / 2 - 84, 87, 54);
  drawStar(pen, WIDTH / 2 + 262, 68, 1.1);
  words(pen, String(score), WIDTH / 2 + 330, 85, 48);
}

/** The prescribed range, however small, is shown as the whole way from open to a fist. */
export function shownDeg({ from, to, mix }: Moment): number[] {
  const [before, after] = [fingersDeg(from), fingersDeg(to)];
  return to.limits.map(({ min_deg, max_deg }, n) => {
    const deg = lerp(before[n] ?? min_deg, after[n] ?? min_deg, mix);
    return Math.min((deg - min_deg) / (max_deg - min_deg), 1.1) * FIST_DEG;
  });
}

function drawMarks(pen: Pen, marks: Mark[]) {
  for (const { d, colour, width, filled, opacity = 1 } of marks) {
    if (opacity === 0) continue;
    const path = new Path2D(d);
    pen.globalAlpha = opacity;
    pen.fillStyle = pen.strokeStyle = colour;
    pen.lineWidth = width;
    if (filled) pen.fill(path);
    pen.stroke(path);
  }
  pen.globalAlpha = 1;
}

interface Placing {
  /** Of the palm's middle. */
  x: number;
  y: number;
  size: number;
  side: Frame["side"];
}

/** `held` draws, in the stage's own units, what lies between the palm and the fingers. */
export function drawHand(pen: Pen, flexionDeg: number[], place: Placing, held?: () => void) {
  const { behind, front } = handMarks(flexionDeg);
  const draw = (marks: Mark[]) => {
    pen.save();
    pen.translate(place.x, place.y);
    pen.scale(place.side === "left" ? -place.size : place.size, place.size);
    pen.translate(-151, -175);
    pen.lineCap = pen.lineJoin = "round";
    drawMarks(pen, marks);
    pen.restore();
  };
  draw(behind);
  held?.();
  draw(front);
}
