import type { CuesView } from "../../api/protocol.gen";
import type { Moment } from "../../games/feed";
import { box, cached, fade, HEIGHT, oval, type Pen, TURN, WIDTH } from "../../games/paint";
import { POSE_DEG } from "./gestures";
import { drawHand, INK, shownDeg, words } from "./paint";

const [MODEL_X, OWN_X, Y, RADIUS] = [WIDTH / 2 - 262, WIDTH / 2 + 262, 385, 226];
const TICK = new Path2D("M-20 1L-6 15L21 -14");
const GOOD = "#1f8a4d";

function ring(pen: Pen, x: number, colour: string, share: number) {
  pen.strokeStyle = colour;
  pen.lineWidth = 16;
  pen.lineCap = "round";
  pen.beginPath();
  pen.arc(x, Y, RADIUS, -TURN / 4 + (1 - share) * TURN, 0.75 * TURN);
  pen.stroke();
}

function paintRoom(pen: Pen) {
  box(pen, fade(pen, 0, HEIGHT, ["#cfe8e6", "#eaf3ea", "#faf0dc"]), [0, 0, WIDTH, HEIGHT], 0);
  for (const x of [MODEL_X, OWN_X]) {
    oval(pen, "#17323b12", x, Y + 10, RADIUS + 12);
    oval(pen, "#fffefc", x, Y, RADIUS);
    ring(pen, x, "#dfe7e4", 1);
  }
}

/** The hand to copy, with the time that is left, beside the patient's own. */
export function createCuesScene(scale: number) {
  const room = cached(WIDTH, HEIGHT, scale, paintRoom);
  return (pen: Pen, view: CuesView, moment: Moment) => {
    const place = { y: Y + 22, size: 1.42, side: moment.to.side };
    const right = view.gesture === view.cue && !view.waiting;
    room(pen, 0, 0);
    ring(pen, MODEL_X, "#f0a830", 1 - view.progress);
    if (right) {
      oval(pen, "#e1f1e3", OWN_X, Y, RADIUS);
      ring(pen, OWN_X, GOOD, 1);
    }
    drawHand(pen, POSE_DEG[view.cue], { ...place, x: MODEL_X });
    drawHand(pen, shownDeg(moment), { ...place, x: OWN_X });
    words(pen, "Like this", MODEL_X, 678, 40);
    words(pen, right ? "That's it" : "Your hand", OWN_X, 678, 40, right ? "#1f6a3d" : INK);
    if (view.reached) {
      pen.save();
      pen.translate(OWN_X + 160, Y - 160);
      oval(pen, GOOD, 0, 0, 46);
      pen.strokeStyle = "#fff";
      pen.lineWidth = 10;
      pen.lineJoin = "round";
      pen.stroke(TICK);
      pen.restore();
    }
  };
}
