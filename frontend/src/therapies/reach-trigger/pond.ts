import { box, fade, HEIGHT, oval, type Pen, pick, scatter, TURN, WIDTH } from "../../games/paint";

export function drawPad(pen: Pen, x: number, y: number, radius: number, fill: string, turn = 0) {
  oval(pen, "#0a3b4633", x + 3, y + 5, radius);
  pen.fillStyle = fill;
  pen.beginPath();
  pen.moveTo(x, y);
  pen.arc(x, y, radius, turn + 0.18, turn + TURN - 0.18);
  pen.fill();
  for (let vein = 1; vein < 7; vein++) {
    const angle = turn + (TURN * vein) / 7;
    const [dx, dy] = [(radius / 2) * Math.cos(angle), (radius / 2) * Math.sin(angle)];
    oval(pen, "#ffffff26", x + dx, y + dy, radius * 0.4, 1.2, angle);
  }
}

export function drawLily(pen: Pen, x: number, y: number, size: number, petals: [string, string]) {
  for (const [layer, fill] of petals.entries()) {
    const length = size * (layer ? 0.36 : 0.52);
    for (let petal = 0; petal < 8; petal++) {
      const angle = (TURN * (petal + layer / 2)) / 8;
      const [dx, dy] = [length * Math.cos(angle), length * Math.sin(angle)];
      oval(pen, fill, x + dx, y + dy, length, length * 0.45, angle);
    }
  }
  oval(pen, "#f6b93b", x, y, size * 0.2);
}

/** Seen from above, and facing away from the patient. `wings` is 1 when they lie flat. */
export function drawButterfly(pen: Pen, x: number, y: number, wings: number) {
  for (const side of [-1, 1]) {
    pen.save();
    pen.translate(x, y);
    pen.scale(side * wings, 1);
    for (const [fill, grow] of [
      ["#3a2213", 2.5],
      ["#ff9633", 0],
    ] as const) {
      oval(pen, fill, 18, -10, 19 + grow, 13 + grow, -0.6);
      oval(pen, fill, 13, 12, 13 + grow, 10 + grow, 0.8);
    }
    oval(pen, "#fff4dc", 24, -15, 5);
    oval(pen, "#fff4dc", 16, 15, 3);
    pen.restore();
  }
  oval(pen, "#3a2213", x, y, 4, 18);
  oval(pen, "#3a2213", x, y - 19, 5);
}

/** The water and its banks, which keep clear of the targets. */
export function paintPond(pen: Pen) {
  box(pen, fade(pen, 0, HEIGHT, ["#2b8794", "#1b6778"]), [0, 0, WIDTH + 2, HEIGHT + 2], 0);
  for (const radius of [430, 330, 150]) oval(pen, "#ffffff0a", WIDTH / 2, HEIGHT / 2, radius);
  for (let glint = 0; glint < 40; glint++) {
    const [x, y] = [scatter(glint) * WIDTH, scatter(glint + 70) * HEIGHT];
    oval(pen, "#ffffff14", x, y, 14 + 26 * scatter(glint + 9), 1.6);
  }
  for (const [bank, edge] of [0, WIDTH].entries()) {
    const inward = bank ? -1 : 1;
    for (let leaf = 0; leaf < 150; leaf++) {
      const seed = leaf + 400 * bank;
      const y = scatter(seed + 11) * HEIGHT;
      const depth = 30 + 150 * (2 * (y / HEIGHT) - 1) ** 2;
      const green = pick(["#2f6b4f", "#3d8159", "#529668", "#6bab72"], seed);
      const x = edge + inward * depth * (1 - leaf / 150);
      oval(pen, green, x, y, 42, 15, 2 * scatter(seed + 3) - 1);
    }
  }
}
