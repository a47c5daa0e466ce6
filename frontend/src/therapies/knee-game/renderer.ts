import type { BirdView } from "../../api/protocol.gen";
import { lerp, type Moment } from "../../games/feed";
import { HEIGHT, oval, type Pen, type Renderer, scatter, TURN } from "../../games/paint";
import { drawStar } from "../shared/star";
import { viewOf } from "../shared/view";
import { drawBird } from "./bird";
import { createLandscape } from "./landscape";
import { createObstacle } from "./obstacles";
import { drawScoreboard } from "./scoreboard";

const BIRD_X = 420; // near the middle, for a patient who neglects one side
const EFFECT_S = 0.9;
const TILT_SMOOTHING_S = 0.12;
const MAX_TILT = 0.45; // radians
const FADED = 0.25;

/** Only positions blend, and only within one flight: a new block must not slide into place. */
function viewAt({ mix, ...frames }: Moment): BirdView | null {
  const from = viewOf<BirdView>(frames.from, "bird");
  const to = viewOf<BirdView>(frames.to, "bird");
  if (!from || !to || to.distance < from.distance) return to ?? from;
  return {
    ...(mix < 1 ? from : to),
    distance: lerp(from.distance, to.distance, mix),
    bird_y: lerp(from.bird_y, to.bird_y, mix),
  };
}

/** Stars for a point or feathers for a hit drift out from the bird as `age` runs from 0 to 1. */
function drawBurst(pen: Pen, kind: "stars" | "feathers", age: number) {
  if (age >= 1) return;
  pen.globalAlpha = Math.min(1, 2 * (1 - age));
  for (let piece = 0; piece < 7; piece++) {
    const reach = 30 + (34 + 26 * scatter(piece)) * (1 - (1 - age) ** 3);
    const x = reach * Math.cos((TURN * piece) / 7);
    const y = reach * Math.sin((TURN * piece) / 7);
    if (kind === "stars") drawStar(pen, x, y - 16 * age, 0.45);
    else oval(pen, "#8fc1f7", x, y + 40 * age * age, 9, 3.5, piece + 2 * age);
  }
  pen.globalAlpha = 1;
}

export function createBirdRenderer(scale: number): Renderer {
  const landscape = createLandscape(scale);
  const drawObstacle = createObstacle(scale);
  let last: { view: BirdView; timeS: number } | null = null;
  let pointS = -Infinity;
  let hitS = -Infinity;
  let tilt = 0;

  function follow(view: BirdView, timeS: number) {
    if (last && timeS > last.timeS) {
      if (view.score > last.view.score) pointS = timeS;
      if (view.lives < last.view.lives) hitS = timeS;
      const stepS = timeS - last.timeS;
      const climb = (view.bird_y - last.view.bird_y) / stepS;
      tilt = lerp(
        tilt,
        -MAX_TILT * Math.tanh(climb / 350),
        1 - Math.exp(-stepS / TILT_SMOOTHING_S),
      );
    } else if (last && timeS < last.timeS) {
      pointS = hitS = -Infinity;
    }
    last = { view, timeS };
  }

  return (pen, moment, calm) => {
    const view = viewAt(moment);
    if (!view) return;
    follow(view, moment.timeS);
    const pointAge = calm ? 1 : Math.min(1, (moment.timeS - pointS) / EFFECT_S);
    const hitAge = Math.min(1, (moment.timeS - hitS) / EFFECT_S);
    const travelled = calm ? 0 : view.distance;

    landscape.behind(pen, travelled);
    const justHit = view.obstacles.filter(({ outcome }) => outcome === "hit").at(-1);
    for (const obstacle of view.obstacles) {
      if (obstacle.outcome === "hit") {
        pen.globalAlpha = obstacle === justHit ? lerp(1, FADED, hitAge) : FADED;
      }
      const top = HEIGHT - obstacle.gap_y - obstacle.gap / 2;
      drawObstacle(pen, BIRD_X + obstacle.x - view.distance, top, top + obstacle.gap);
      pen.globalAlpha = 1;
    }
    landscape.ground(pen, travelled);

    pen.save();
    pen.translate(BIRD_X, HEIGHT - view.bird_y);
    const wing = calm ? 0.7 : 0.15 + 0.85 * Math.sin(TURN * 2.2 * moment.timeS);
    drawBird(pen, calm ? 0 : tilt, wing, hitAge < 1);
    drawBurst(pen, "stars", pointAge);
    drawBurst(pen, "feathers", calm ? 1 : hitAge);
    pen.restore();

    drawScoreboard(pen, view, 1 + 0.35 * Math.sin(Math.PI * pointAge));
  };
}
