import type { OrchardView } from "../../api/protocol.gen";
import { lerp, type Moment } from "../../games/feed";
import {
  box,
  cached,
  fade,
  HEIGHT,
  oval,
  type Pen,
  pick,
  scatter,
  shape,
  WIDTH,
} from "../../games/paint";
import { POSE_DEG } from "./gestures";
import { drawHand, shownDeg } from "./paint";

const FRUITS = ["#d9433b", "#f08a1d", "#8d4a9c"];
const LEAVES = ["#3f8f55", "#4c9f5e", "#5cae68", "#38824e"];
const [TREE_X, BASKET_X, HANG_Y, PALM_Y, RIM_Y] = [470, 830, 215, 385, 612];
const FALL_S = 0.6;
const GLIDE_S = 0.18;
const HILLS = new Path2D("M0 520Q260 410 560 500T1280 450V720H0Z");
const MEADOW = new Path2D("M0 600Q380 540 720 590T1280 570V720H0Z");
const TRUNK = new Path2D(
  "M96 690Q150 500 130 230L200 220Q204 260 210 280Q320 170 520 150L522 168Q330 210 212 350Q208 540 250 690Z",
);
const BASKET = new Path2D("M-135 0H135L112 82Q108 94 94 94H-94Q-108 94 -112 82Z");

function drawFruit(pen: Pen, kind: number, x: number, y: number, radius: number) {
  box(pen, "#6b4a2f", [x - 0.06 * radius, y - 1.3 * radius, 0.12 * radius, 0.5 * radius], 3);
  oval(pen, "#7cc36b", x + 0.38 * radius, y - 1.1 * radius, 0.36 * radius, 0.16 * radius, -0.4);
  oval(pen, FRUITS[kind % FRUITS.length] ?? "#d9433b", x, y, radius, 0.95 * radius);
  oval(pen, "#ffffff66", x - 0.42 * radius, y - 0.38 * radius, 0.14 * radius, 0.26 * radius, 0.7);
}

function paintOrchard(pen: Pen) {
  box(pen, fade(pen, 0, 560, ["#a9d9ee", "#d9eff2", "#fdf3da"]), [0, 0, WIDTH, HEIGHT], 0);
  oval(pen, "#fff6cf", 1150, 110, 78);
  oval(pen, "#ffe391", 1150, 110, 54);
  shape(pen, "#b4d9a5", HILLS);
  for (const x of [690, 1010, 1110, 1215]) {
    const y = 500 + 40 * scatter(x);
    box(pen, "#a08a68", [x - 5, y, 10, 44], 3);
    oval(pen, "#8cc288", x, y - 14, 36, 32);
  }
  shape(pen, "#8cc777", MEADOW);
  for (let n = 0; n < 40; n++) {
    oval(pen, pick(["#fff", "#ffe391"], n), WIDTH * scatter(n + 90), 625 + 85 * scatter(n), 4);
  }
  shape(pen, "#86603f", TRUNK);
  for (let n = 0; n < 46; n++) {
    const x = 600 * scatter(n + 7);
    oval(pen, pick(LEAVES, n), x, (230 - 0.22 * x) * scatter(n + 300), 58 + 22 * scatter(n));
  }
  for (let n = 0; n < 6; n++) drawFruit(pen, n, 40 + 62 * n, 150 + 55 * (n % 2), 19);
  oval(pen, "#17323b22", BASKET_X, RIM_Y + 94, 135, 10);
}

function drawBasket(pen: Pen, count: number) {
  pen.save();
  pen.translate(BASKET_X, RIM_Y);
  for (let n = Math.min(count, 9) - 1; n >= 0; n--) {
    drawFruit(pen, n, n < 5 ? 48 * (((n + 2) % 5) - 2) : 48 * (n - 6.5), n < 5 ? -10 : -42, 27);
  }
  shape(pen, "#c9934f", BASKET);
  for (let n = 0; n < 21; n++) {
    const row = Math.floor(n / 7);
    box(pen, "#b07a3a", [-108 + 30 * (n % 7) + 10 * (row % 2), 22 + 23 * row, 22, 11], 5);
  }
  box(pen, "#a26c31", [-144, -6, 288, 20], 10);
  pen.restore();
}

/** The hand goes from the tree to the basket. A small hand beside it shows what to do. */
export function createOrchardScene(scale: number) {
  const orchard = cached(WIDTH, HEIGHT, scale, paintOrchard);
  let entered: { stage: string; timeS: number } | null = null;
  let shown: { carried: number; timeS: number } | null = null;
  return (pen: Pen, view: OrchardView, moment: Moment, calm: boolean) => {
    const { timeS, to } = moment;
    if (entered?.stage !== view.stage) entered = { stage: view.stage, timeS: entered ? timeS : 0 };
    const glide = shown && !calm ? 1 - Math.exp(-Math.abs(timeS - shown.timeS) / GLIDE_S) : 1;
    shown = { carried: lerp(shown?.carried ?? 0, view.carried, glide), timeS };
    const fallen = calm ? 1 : Math.min((timeS - entered.timeS) / FALL_S, 1) ** 2;
    const x = lerp(TREE_X, BASKET_X, shown.carried);
    const fruitY = {
      reach: HANG_Y - 30,
      grasp: lerp(HANG_Y - 30, PALM_Y, fallen),
      carry: PALM_Y,
      release: PALM_Y,
      stored: lerp(PALM_Y, RIM_Y + 20, fallen),
      missed: lerp(PALM_Y, HEIGHT + 80, fallen),
    }[view.stage];
    const landed = view.stage === "stored" && fallen === 1;
    const picked = view.score - Number(view.stage === "stored" && !landed);

    orchard(pen, 0, 0);
    if (view.stage === "reach") drawFruit(pen, picked, TREE_X + 40, fruitY, 46);
    drawHand(pen, shownDeg(moment), { x, y: PALM_Y, size: 1.2, side: to.side }, () => {
      if (!landed && view.stage !== "reach") drawFruit(pen, picked, x, fruitY, 50);
    });
    drawBasket(pen, picked);

    const hintX = shown.carried < 0.5 ? BASKET_X : TREE_X + 50;
    if (view.stage === "carry") return;
    oval(pen, view.gesture === view.cue ? "#1f8a4d" : "#f0a830", hintX, 330, 104);
    oval(pen, "#fffefc", hintX, 330, 95);
    drawHand(pen, POSE_DEG[view.cue], { x: hintX, y: 338, size: 0.6, side: to.side });
  };
}
