import {
  box,
  cached,
  fade,
  HEIGHT,
  oval,
  type Pen,
  pick,
  scatter,
  TURN,
  WIDTH,
} from "../../games/paint";

const OVERLAP = 2; // hides the seam between two copies of a layer

type Ridge = (x: number) => number;

/** Whole numbers of waves across the stage, so that a layer joins up with itself. */
function ridge(middle: number, waves: [count: number, height: number, shift: number][]): Ridge {
  return (x) =>
    waves.reduce(
      (y, [count, height, shift]) => y + height * Math.sin((TURN * count * x) / WIDTH + shift),
      middle,
    );
}

function hill(pen: Pen, top: Ridge, bottom: number, colours: string[]) {
  pen.fillStyle = fade(pen, 0, bottom, colours);
  pen.beginPath();
  pen.moveTo(-8, bottom + 1);
  for (let x = -8; x <= WIDTH + 8; x += 4) pen.lineTo(x, top(x));
  pen.lineTo(WIDTH + 8, bottom + 1);
  pen.fill();
}

function sky(pen: Pen) {
  box(pen, fade(pen, 0, 560, ["#9fd0ea", "#c9e6f0", "#f3f0df", "#fde3c4"]), [0, 0, 1282, 722], 0);
  const glow = pen.createRadialGradient(930, 330, 40, 930, 330, 300);
  glow.addColorStop(0, "#fff6d8e0");
  glow.addColorStop(1, "#fff6d800");
  box(pen, glow, [630, 30, 600, 600], 0);
  oval(pen, "#fffbea", 930, 330, 54);
}

function clouds(pen: Pen) {
  for (const [x, y, size] of [
    [150, 80, 1],
    [470, 170, 0.6],
    [790, 60, 0.75],
    [1110, 140, 1.1],
  ] as const) {
    box(pen, "#f7fcfe", [x - 90 * size, y - 8 * size, 180 * size, 36 * size], 18 * size);
    oval(pen, "#f7fcfe", x - 32 * size, y - 6 * size, 30 * size);
    oval(pen, "#f7fcfe", x + 18 * size, y - 14 * size, 40 * size);
  }
}

function mountains(pen: Pen) {
  const far = ridge(70, [
    [2, 34, 1],
    [5, 22, 0],
    [11, 7, 2],
  ]);
  const near = ridge(130, [
    [3, 26, 4],
    [7, 12, 1],
  ]);
  hill(pen, far, 230, ["#bcc8e4", "#e6e4e6"]);
  hill(pen, near, 230, ["#9dbbd3", "#cfe0df"]);
}

function farmland(pen: Pen) {
  const top = ridge(62, [
    [2, 20, 2.5],
    [3, 12, 0],
  ]);
  for (let tree = 0; tree < 26; tree++) {
    const x = 20 + scatter(tree) * (WIDTH - 40);
    oval(pen, "#93bfae", x, top(x) - 6, 7, 12 + 10 * scatter(tree + 40));
  }
  hill(pen, top, 170, ["#a9d0b6", "#d0e4bf"]);
  for (const x of [300, 345, 980]) {
    const y = top(x) + 8;
    box(pen, "#fdf6e7", [x - 13, y - 16, 26, 18], 1);
    box(pen, "#a9b9b4", [x - 3, y - 8, 6, 10], 1);
    pen.fillStyle = "#dd9f88";
    pen.fill(new Path2D(`M${x - 17} ${y - 15}l8 -12h18l8 12z`));
  }
}

function orchard(pen: Pen) {
  const top = ridge(92, [
    [1, 10, 0],
    [3, 12, 2],
  ]);
  for (const [tree, x] of [90, 150, 440, 690, 745, 800, 1120].entries()) {
    const size = 19 + 9 * scatter(tree + 7);
    const y = top(x) - size - 10;
    box(pen, "#8d9478", [x - 3, y, 6, size + 16], 2);
    oval(pen, "#7db691", x, y, size);
    oval(pen, "#92c59d", x - size / 5, y - size / 5, size * 0.68);
  }
  hill(pen, top, 140, ["#8fc48f", "#a8d195"]);
}

function meadow(pen: Pen) {
  hill(pen, ridge(8, [[9, 3, 0]]), 50, ["#6bb072", "#4c9564"]);
  for (let plant = 0; plant < 90; plant++) {
    const x = 8 + scatter(plant + 100) * (WIDTH - 16);
    const y = 20 + scatter(plant + 300) * 24;
    oval(pen, "#43895b", x - 2, y, 1.4, 6, -0.4);
    oval(pen, "#83c282", x + 2, y, 1.4, 6, 0.4);
    if (plant % 3 === 0) oval(pen, pick(["#fff8e6", "#ffd98a", "#f6c1cf"], plant), x, y - 7, 3);
  }
}

/** The scenery behind the obstacles, and the strip of ground in front of them. */
export function createLandscape(scale: number) {
  const layer = (paint: (pen: Pen) => void, top: number, height: number, speed: number) => {
    const stamp = cached(WIDTH + OVERLAP, height, scale, paint);
    return (pen: Pen, distance: number) => {
      const x = -((((distance * speed) % WIDTH) + WIDTH) % WIDTH);
      stamp(pen, x, top);
      if (x < 0) stamp(pen, x + WIDTH, top);
    };
  };
  const behind = [
    layer(sky, 0, HEIGHT, 0),
    layer(clouds, 70, 200, 0.12),
    layer(mountains, 370, 230, 0.12),
    layer(farmland, 500, 170, 0.28),
    layer(orchard, 550, 140, 0.5),
  ];
  return {
    behind(pen: Pen, distance: number) {
      for (const draw of behind) draw(pen, distance);
    },
    ground: layer(meadow, HEIGHT - 49, 50, 1),
  };
}
