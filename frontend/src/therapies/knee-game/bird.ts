import { oval, type Pen, shape, TURN } from "../../games/paint";

const RADIUS = 24;
const TAIL = new Path2D("M-18 -6Q-30 -14 -38 -12Q-36 -6 -32 -3Q-37 0 -37 5Q-28 8 -18 7Z");
const CREST = new Path2D("M8 -22Q4 -32 -5 -30Q-2 -27 -2 -25Q-7 -28 -12 -25Q-8 -23 -7 -20Z");
const BEAK = new Path2D("M21 -8L33 -3L21 2Z");
const WING = new Path2D("M7 0C8 -14 -6 -27 -22 -27Q-22 -21 -18 -18Q-22 -13 -17 -9Q-18 -2 -9 1Z");

/** A bluebird whose body is exactly the circle that collides. `wing` is 1 up and -1 down. */
export function drawBird(pen: Pen, tilt: number, wing: number, eyesShut: boolean) {
  pen.save();
  pen.rotate(tilt);
  oval(pen, "#ffffffb0", 0, 0, RADIUS + 2.5);
  shape(pen, "#1c4a94", TAIL);
  shape(pen, "#2a66c4", CREST);
  shape(pen, "#e8961e", BEAK);
  oval(pen, "#2a66c4", 0, 0, RADIUS);

  pen.save();
  pen.clip();
  oval(pen, "#f58a4e", 15, 13, 19, 15, -0.5);
  oval(pen, "#fff1dc", 3, 25, 19, 10);
  oval(pen, "#ffffff2e", -4, -17, 13, 6, -0.3);
  pen.restore();

  if (eyesShut) {
    pen.strokeStyle = "#fff";
    pen.lineWidth = 2.2;
    pen.lineCap = "round";
    pen.beginPath();
    pen.arc(12, -10, 4, 0.3, TURN / 2 - 0.3);
    pen.stroke();
  } else {
    oval(pen, "#fff", 12, -9, 5.8);
    oval(pen, "#14213d", 13.2, -9, 3.9);
    oval(pen, "#fff", 14.4, -10.6, 1.3);
  }

  pen.translate(-4, 2);
  pen.scale(1, wing);
  shape(pen, "#8fc1f7", WING);
  pen.restore();
}
