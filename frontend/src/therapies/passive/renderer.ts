import type { CycleView } from "../../api/protocol.gen";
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
  WIDTH,
} from "../../games/paint";
import { viewOf } from "../shared/view";

const SHORE_Y = 470;
const MIDDLE = WIDTH / 2;
const FAR_HILLS = new Path2D(
  "M0 470V330Q120 270 250 350T520 470ZM1280 470V300Q1130 250 1010 360T750 470Z",
);
const NEAR_HILLS = new Path2D(
  "M0 470V400Q150 360 270 430T420 470ZM1280 470V380Q1150 370 1040 435T880 470Z",
);

export function motionWords({ limb, motion }: CycleView): string {
  if (motion === "holding") return "Resting here";
  if (limb === "hand") return motion === "flexing" ? "Closing" : "Opening";
  return motion === "flexing" ? "Bending" : "Straightening";
}

const sky = (colours: string[]) => (pen: Pen) =>
  box(pen, fade(pen, 0, SHORE_Y, colours), [0, 0, WIDTH, SHORE_Y], 0);

function lake(pen: Pen) {
  box(pen, fade(pen, SHORE_Y, HEIGHT, ["#b9d6dc", "#6fa7b4"]), [0, SHORE_Y, WIDTH, HEIGHT], 0);
  shape(pen, "#9db4cf", FAR_HILLS);
  shape(pen, "#6f9fa3", NEAR_HILLS);
  pen.setTransform(
    pen
      .getTransform()
      .translate(0, SHORE_Y * 1.5)
      .scale(1, -0.5),
  );
  shape(pen, "#5b8f9c55", FAR_HILLS);
}

/** The sun rises and sets over a lake as the limb goes out and back. Nothing asks for effort. */
export function createSunriseRenderer(scale: number): Renderer {
  const dawn = cached(WIDTH, SHORE_Y, scale, sky(["#8c9fd0", "#d9b9d2", "#fbc9a4"]));
  const day = cached(WIDTH, SHORE_Y, scale, sky(["#9fd0ea", "#c9e6f0", "#fdf0d2"]));
  const land = cached(WIDTH, HEIGHT, scale, lake);
  return (pen, { from, to, mix, timeS }, calm) => {
    const view = viewOf<CycleView>(to, "cycles");
    if (!view) return;
    const reach = lerp(viewOf<CycleView>(from, "cycles")?.reach ?? view.reach, view.reach, mix);
    dawn(pen, 0, 0);
    pen.globalAlpha = reach;
    day(pen, 0, 0);
    pen.globalAlpha = 1;
    const sunY = lerp(SHORE_Y - 10, 200, reach);
    for (const radius of [130, 98]) oval(pen, "#fff3c440", MIDDLE, sunY, radius);
    oval(pen, "#ffd76e", MIDDLE, sunY, 70);
    land(pen, 0, 0);
    for (let glint = 0; glint < 9; glint++) {
      const sway = calm ? 0 : 14 * Math.sin(0.8 * timeS + 6 * scatter(glint));
      const half = (70 - 4 * glint) * (0.6 + 0.6 * scatter(glint + 20));
      box(pen, "#fff0bfb0", [MIDDLE + sway - half, SHORE_Y + 14 + 17 * glint, 2 * half, 6], 3);
    }

    box(pen, "#fff", [MIDDLE - 220, 16, 440, 72], 36);
    pen.fillStyle = "#17323b";
    pen.textAlign = "center";
    pen.font = "700 46px 'Figtree Variable', system-ui, sans-serif";
    pen.fillText(view.waiting ? "Paused" : motionWords(view), MIDDLE, 68);
    box(pen, "#ffffffb0", [MIDDLE - 300, HEIGHT - 44, 600, 18], 9);
    box(pen, "#0d6361", [MIDDLE - 300, HEIGHT - 44, Math.max(600 * view.done, 18), 18], 9);
  };
}
