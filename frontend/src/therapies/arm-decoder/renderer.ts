import type { PoseView } from "../../api/protocol.gen";
import { lerp } from "../../games/feed";
import {
  box,
  cached,
  fade,
  HEIGHT,
  oval,
  type Pen,
  type Renderer,
  scatter,
  shape,
  TURN,
  WIDTH,
} from "../../games/paint";
import { viewOf } from "../shared/view";
import {
  type Arm,
  armAt,
  armStrokes,
  BODY,
  HAND_PATH,
  handTurnDeg,
  JOINTS,
  type Point,
  type Pose,
  poseOf,
  SKIN,
} from "./arm";

const SHOULDER_Y = 583;
const HAND = new Path2D(HAND_PATH);
const TICK = new Path2D("M-8 0L-2 7L9 -6");
const PETALS = ["#e8618c", "#f0a61f", "#8f6fd8", "#ee7b4d", "#4f9be0"];
const [OUTLINE, NEAR, FAR] = ["#0d6361", "#1f7a45", "#9a5b00"];

function drawFlower(pen: Pen, [x, y]: Point, radius: number, number: number, open = 1) {
  const colour = PETALS[number % PETALS.length] ?? "";
  for (let petal = 0; petal < 6; petal++) {
    const turn = (TURN * petal) / 6 + number;
    const out = radius * lerp(0.18, 0.56, open);
    const [dx, dy] = [out * Math.cos(turn), out * Math.sin(turn)];
    oval(pen, colour, x + dx, y + dy, radius * lerp(0.3, 0.46, open), radius * 0.3, turn);
  }
  oval(pen, "#fff3c4", x, y, radius * lerp(0.1, 0.26, open));
}

/** A table, with plants at the edges where they distract least. */
function drawTable(pen: Pen) {
  box(pen, fade(pen, 0, HEIGHT, ["#d5e9d8", "#c3dfca"]), [0, 0, WIDTH, HEIGHT], 0);
  for (let leaf = 0; leaf < 70; leaf++) {
    const inset = 70 * scatter(leaf);
    const [x, y] = [leaf % 2 ? inset : WIDTH - inset, (HEIGHT * leaf) / 66];
    oval(pen, leaf % 3 ? "#8fc49c" : "#6daf82", x, y, 52, 19, TURN * scatter(leaf + 99));
  }
  box(pen, "#d9c39e", [120, -60, WIDTH - 240, 596], 60);
  box(pen, "#faf3e4", [120, -60, WIDTH - 240, 584], 60);
}

function stroke(pen: Pen, colour: string, width: number, path: Path2D) {
  pen.strokeStyle = colour;
  pen.lineWidth = width;
  pen.stroke(path);
}

function drawOutline(pen: Pen, arm: Arm, matched: boolean) {
  const path = new Path2D(`M${Object.values(arm).join("L")}`);
  stroke(pen, matched ? NEAR : OUTLINE, 96, path);
  stroke(pen, matched ? "#c5ebcd" : "#e0f1ee", 87, path);
}

function drawPerson(pen: Pen, pose: Pose, arm: Arm) {
  for (const [colour, width, path] of armStrokes(arm)) stroke(pen, colour, width, new Path2D(path));
  pen.save();
  pen.translate(...arm.wrist);
  pen.rotate((handTurnDeg(pose) * Math.PI) / 180);
  shape(pen, SKIN, HAND);
  pen.restore();
  for (const [fill, path] of BODY) shape(pen, fill, new Path2D(path));
}

/** A tick on a joint that is right, and on any other an arrow for the way to turn it. */
function drawMarks(pen: Pen, view: PoseView, pose: Pose, arm: Arm, mirror: number) {
  let turnDeg = 0;
  for (const joint of JOINTS) {
    turnDeg += pose[joint];
    const wanted = view.pose_deg[joint];
    if (wanted === undefined) continue;
    const near = view.near.includes(joint);
    pen.save();
    pen.translate(...arm[joint]);
    oval(pen, "#fff", 0, 0, 22);
    oval(pen, near ? NEAR : FAR, 0, 0, 19);
    if (near) pen.scale(mirror, 1);
    else pen.rotate((-(turnDeg + 90 * Math.sign(wanted - pose[joint])) * Math.PI) / 180);
    stroke(pen, "#fff", 4.5, near ? TICK : new Path2D("M-10 0H10M2 -8L10 0L2 8"));
    pen.restore();
  }
}

/** A flower for each matched pose, a leaf for each passed over, and a seed for each to come. */
function drawGarland(pen: Pen, { poses, outcomes }: PoseView) {
  const step = Math.min(56, 940 / poses);
  const left = (WIDTH - step * poses) / 2;
  box(pen, "#fff", [left - 14, 10, step * poses + 28, 62], 31);
  for (let number = 0; number < poses; number++) {
    const x = left + step * (number + 0.5);
    if (outcomes[number]) drawFlower(pen, [x, 41], step * 0.44, number);
    else if (number < outcomes.length) oval(pen, "#6daf82", x, 41, step * 0.3, step * 0.14, -0.7);
    else oval(pen, "#a79c88", x, 41, 6);
  }
}

export function createPoseRenderer(scale: number): Renderer {
  const table = cached(WIDTH, HEIGHT, scale, drawTable);
  return (pen, { from, to, mix }) => {
    const view = viewOf<PoseView>(to, "poses");
    if (!view) return;
    const [before, pose] = [poseOf(from.angles_deg), poseOf(to.angles_deg)];
    for (const joint of JOINTS) pose[joint] = lerp(before[joint], pose[joint], mix);
    const [arm, wanted] = [armAt(pose), armAt(poseOf(view.pose_deg))];
    const mirror = to.side === "left" ? -1 : 1;

    table(pen, 0, 0);
    pen.save();
    pen.translate(WIDTH / 2, SHOULDER_Y);
    pen.scale(mirror, 1);
    pen.lineCap = pen.lineJoin = "round";
    drawOutline(pen, wanted, view.near.length === Object.keys(view.pose_deg).length);
    drawPerson(pen, pose, arm);
    const number = view.outcomes.length - Number(view.held === 1);
    drawFlower(pen, wanted.tip, lerp(34, 56, view.held), number, view.held);
    drawMarks(pen, view, pose, arm, mirror);
    pen.restore();
    drawGarland(pen, view);
  };
}
