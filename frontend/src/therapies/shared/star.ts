import { type Pen, shape } from "../../games/paint";

const STAR = new Path2D("M0 -20L6 -7L20 -5L10 5L12 19L0 12L-12 19L-10 5L-20 -5L-6 -7Z");

export function drawStar(pen: Pen, x: number, y: number, size: number) {
  pen.save();
  pen.translate(x, y);
  pen.scale(size, size);
  shape(pen, "#f0a61f", STAR);
  pen.restore();
}
