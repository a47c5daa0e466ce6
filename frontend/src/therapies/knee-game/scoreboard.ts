import type { BirdView } from "../../api/protocol.gen";
import { box, type Pen, shape, WIDTH } from "../../games/paint";
import { drawStar } from "../shared/star";

const HEART = new Path2D("M0 16C-26 -1 -15 -23 0 -9C15 -23 26 -1 0 16Z");
const HEART_STEP = 44;

/** Score and lives sit in the middle, above the highest that the bird can fly. */
export function drawScoreboard(pen: Pen, view: BirdView, starSize: number) {
  const scoreWidth = 100 + 32 * Math.max(2, String(view.score).length);
  const width = scoreWidth + view.max_lives * HEART_STEP + 20;
  pen.save();
  pen.translate((WIDTH - width) / 2, 46);
  box(pen, "#fff", [0, -34, width, 68], 34);
  drawStar(pen, 42, 0, starSize);
  pen.fillStyle = "#17323b";
  pen.font = "700 52px 'Figtree Variable', system-ui, sans-serif";
  pen.fillText(String(view.score), 74, 19);

  pen.translate(scoreWidth + HEART_STEP / 2, 1);
  pen.strokeStyle = "#8b9aa0";
  pen.lineWidth = 2.5;
  for (let life = 0; life < view.max_lives; life++) {
    if (life < view.lives) shape(pen, "#dc4a63", HEART);
    else pen.stroke(HEART);
    pen.translate(HEART_STEP, 0);
  }
  pen.restore();
}
