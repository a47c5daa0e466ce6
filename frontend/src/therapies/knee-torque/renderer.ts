import type { Frame, KneeTargetsView } from "../../api/protocol.gen";
import { lerp } from "../../games/feed";
import {
  box,
  cached,
  fade,
  HEIGHT,
  oval,
  type Pen,
  type Renderer,
  shape,
  TURN,
  WIDTH,
} from "../../games/paint";
import { drawStar } from "../shared/star";
import { instruction, isUncalibrated, pullOf, targetsOf, UNCALIBRATED, wayTo } from "./view";

const KNEE = { x: 570, y: 250 };
const TRACK = 365; // from the knee to the middle of the track
const INK = "#17323b";
const SKIN = "#d9a07a";
const TEAL = "#0aa396";
const GOLD = "#f0a61f";
const MOST_PIPS = 20;

// Drawn around the knee, with the thigh to the left and the shank hanging down.
const THIGH = new Path2D("M-330 -66Q-130 -70 0 -46A46 46 0 0 1 0 46Q-150 66 -330 62Z");
const SHORTS = new Path2D("M-420 -76L-250 -72L-256 68H-380Q-430 60 -420 -76Z");
const SHIRT = new Path2D(
  "M-440 -260H-284Q-272 -160 -278 -62Q-350 -40 -426 -62Q-448 -160 -440 -260Z",
);
const ARM = new Path2D("M-366 -260L-362 -128L-284 -92");
const SHANK = new Path2D("M-46 0A46 46 0 0 1 46 0C42 90 30 170 25 262H-25C-30 190 -68 112 -46 0Z");
const SHOE = new Path2D("M-33 250H27Q48 274 84 280Q112 286 112 306H-37Q-43 274 -33 250Z");
const QUADRICEPS = new Path2D("M-240 -34Q-140 -76 -24 -30Q-140 4 -240 -34Z");
const HAMSTRINGS = new Path2D("M-240 34Q-150 4 -50 30Q-150 66 -240 34Z");
const CALF = new Path2D("M-30 44Q-62 96 -22 176Q2 100 -30 44Z");
const CHEVRON = new Path2D("M-16 -9L0 9L16 -9");
const SHACKLE = new Path2D("M-10 -4V-12A10 10 0 0 1 10 -12V-4");

const radians = (degrees: number) => (degrees * TURN) / 360;

function paintRoom(pen: Pen) {
  box(pen, fade(pen, 0, HEIGHT, ["#d8eeee", "#f3f6ec", "#fbf0d9"]), [0, 0, WIDTH, HEIGHT], 0);
  oval(pen, "#cfe6d2", 180, 790, 620, 190);
  oval(pen, "#bcdcc6", 1080, 810, 700, 190);
}

function arc(pen: Pen, colour: string, width: number, radius: number, from: number, to: number) {
  pen.strokeStyle = colour;
  pen.lineWidth = width;
  pen.beginPath();
  pen.arc(0, 0, radius, from, to);
  pen.stroke();
}

/** Draws upright at a place on the track. */
function onTrack(pen: Pen, angleDeg: number, draw: () => void) {
  pen.save();
  pen.translate(TRACK * Math.cos(radians(angleDeg)), TRACK * Math.sin(radians(angleDeg)));
  draw();
  pen.restore();
}

function drawLeg(pen: Pen, frame: Frame, angleDeg: number) {
  const pull = pullOf(frame);
  const glow = `rgb(10 163 150 / ${Math.min(1, 0.45 + (frame.traces.effort ?? 0))})`;
  const colour = (way: typeof pull) => (pull === way ? glow : "#c98c66");
  box(pen, "#c2a27f", [-410, 80, 26, 340], 13);
  box(pen, "#c2a27f", [-190, 80, 26, 340], 13);
  box(pen, "#a5825e", [-440, 60, 310, 34], 17);
  pen.save();
  pen.rotate(radians(angleDeg - 90));
  shape(pen, SKIN, SHANK);
  shape(pen, colour("flex"), CALF);
  box(pen, "#fff", [-28, 226, 56, 34], 6);
  shape(pen, "#2d4159", SHOE);
  box(pen, "#fff", [-39, 300, 154, 14], 7);
  pen.restore();
  shape(pen, SKIN, THIGH);
  shape(pen, colour("extend"), QUADRICEPS);
  shape(pen, colour("flex"), HAMSTRINGS);
  shape(pen, "#33496b", SHORTS);
  shape(pen, "#2f9488", SHIRT);
  pen.strokeStyle = "#cf946d";
  pen.lineWidth = 44;
  pen.stroke(ARM);
  oval(pen, "#cf946d", -262, -84, 38, 21, 0.25);
  box(pen, "#237a70", [-402, -290, 72, 84], 12);
}

function drawTrack(pen: Pen, frame: Frame, view: KneeTargetsView, angleDeg: number) {
  const { min_deg = 0, max_deg = 90 } = frame.limits[0] ?? {};
  const { target_deg, tolerance_deg, held, charge } = view;
  arc(pen, "#fff", 76, TRACK, radians(min_deg), radians(max_deg));
  const way = wayTo(view, angleDeg);
  const step = way === "extend" ? -8 : 8;
  for (let at = target_deg - step * 1.5; way && (at - angleDeg) / step > 0.7; at -= step) {
    onTrack(pen, at, () => {
      pen.rotate(radians(at + (step < 0 ? 180 : 0)));
      pen.strokeStyle = TEAL;
      pen.lineWidth = 7;
      pen.stroke(CHEVRON);
    });
  }
  const radius = Math.max(30, TRACK * radians(tolerance_deg));
  onTrack(pen, target_deg, () => {
    oval(pen, way ? "#fde9b8" : "#c9efd6", 0, 0, radius + 10);
    arc(pen, GOLD, 4, radius + 10, 0, TURN);
    drawStar(pen, 0, 0, 1.6);
    if (held > 0) arc(pen, "#1f6a3d", 12, radius + 10, -TURN / 4, TURN * (held - 0.25));
  });
  onTrack(pen, angleDeg, () => {
    if (charge === null) return arc(pen, INK, 8, 30, 0, TURN);
    oval(pen, INK, 0, 0, 32);
    box(pen, "#fff", [-15, -4, 30, 22], 4);
    pen.strokeStyle = "#fff";
    pen.lineWidth = 5;
    pen.stroke(SHACKLE);
    if (charge > 0) arc(pen, TEAL, 11, 40, -TURN / 4, TURN * (charge - 0.25));
  });
}

function write(pen: Pen, text: string, size: number, y: number) {
  pen.fillStyle = INK;
  pen.textAlign = "center";
  pen.font = `700 ${size}px 'Figtree Variable', system-ui, sans-serif`;
  pen.fillText(text, WIDTH / 2, y);
}

function drawProgress(pen: Pen, { targets, reached, score }: KneeTargetsView) {
  if (targets > MOST_PIPS) return write(pen, `Stars: ${score}`, 34, 52);
  const step = Math.min(48, 600 / targets);
  const left = (WIDTH - step * (targets - 1)) / 2;
  box(pen, "#fff", [left - 34, 14, step * (targets - 1) + 68, 56], 28);
  for (let index = 0; index < targets; index++) {
    const x = left + index * step;
    if (reached[index]) drawStar(pen, x, 42, step / 50);
    else oval(pen, index < reached.length ? "#8b9aa0" : "#d5dde0", x, 42, 9);
  }
}

export function createTargetsRenderer(scale: number): Renderer {
  const room = cached(WIDTH, HEIGHT, scale, paintRoom);
  return (pen, { from, to, mix }) => {
    const view = targetsOf(to);
    const nowDeg = to.angles_deg.knee;
    if (!view || nowDeg === undefined) return;
    const angleDeg = lerp(from.angles_deg.knee ?? nowDeg, nowDeg, mix);
    room(pen, 0, 0);
    pen.save();
    if (to.side === "left") pen.transform(-1, 0, 0, 1, WIDTH, 0);
    pen.translate(KNEE.x, KNEE.y);
    pen.lineCap = pen.lineJoin = "round";
    drawLeg(pen, to, angleDeg);
    drawTrack(pen, to, view, angleDeg);
    pen.restore();
    drawProgress(pen, view);
    if (!view.waiting) write(pen, instruction(view, angleDeg), 52, 138);
    if (isUncalibrated(to)) write(pen, UNCALIBRATED, 24, HEIGHT - 16);
  };
}
