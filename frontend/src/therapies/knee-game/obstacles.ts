import { box, cached, HEIGHT, oval, type Pen, pick, scatter } from "../../games/paint";

export const OBSTACLE_WIDTH = 90;

/** Keeps all paint inside the rectangle that the bird can hit. */
function column(pen: Pen, fill: string) {
  box(pen, fill, [0, 0, OBSTACLE_WIDTH, HEIGHT], 8);
  pen.clip();
}

function stoneTower(pen: Pen) {
  column(pen, "#6f5b50");
  for (let row = 0; row < 24; row++) {
    const joint = (row % 2 ? 28 : 52) + 10 * scatter(row);
    const y = 12 + row * 30;
    const stones = ["#b39880", "#a68b76", "#bda38a", "#9c8472"];
    box(pen, pick(stones, row + 30), [2, y, joint - 3, 27], 7);
    box(pen, pick(stones, row + 60), [joint + 2, y, OBSTACLE_WIDTH - joint - 4, 27], 7);
  }
  box(pen, "#3a2a2422", [0, 0, 16, HEIGHT], 0);
  for (let tuft = 0; tuft < 7; tuft++) {
    oval(pen, "#2f6b4f", tuft * 15, 10, 11, 10 + 12 * scatter(tuft + 5));
  }
  box(pen, "#4f9463", [0, 0, OBSTACLE_WIDTH, 11], 5);
  for (const x of [16, 47, 73]) oval(pen, "#fff3d1", x, 9 + 6 * scatter(x), 2.6);
}

function hangingVine(pen: Pen) {
  column(pen, "#27594b");
  for (let leaf = 0; leaf < 420; leaf++) {
    const green = pick(["#2f6b55", "#3b7d5f", "#4b8f69"], leaf);
    const x = scatter(leaf + 500) * OBSTACLE_WIDTH;
    oval(pen, green, x, (leaf / 420) * HEIGHT, 5, 11, scatter(leaf + 900) * 1.6 - 0.8);
  }
  for (let bunch = 0; bunch < 15; bunch++) {
    const lowest = bunch < 3; // a fringe of blossom marks the edge of the gap
    const x = lowest ? 17 + bunch * 28 : 18 + ((bunch * 33) % 56);
    const tip = HEIGHT - (lowest ? 5 : (bunch - 1.4) * 50);
    for (let petal = 17; petal >= 0; petal--) {
      const spread = (((petal % 3) - 1) * petal) / 2.1;
      const lilac = pick(["#b9a0e6", "#d6c4f4", "#9d82d6"], petal + bunch * 20);
      oval(pen, lilac, x + spread, tip - petal * 2.5, 4.4);
    }
  }
}

/** Draws a tower and a vine at `x`, leaving the gap from `top` to `bottom` open. */
export function createObstacle(scale: number) {
  const tower = cached(OBSTACLE_WIDTH, HEIGHT, scale, stoneTower);
  const vine = cached(OBSTACLE_WIDTH, HEIGHT, scale, hangingVine);
  return (pen: Pen, x: number, top: number, bottom: number) => {
    vine(pen, x, top - HEIGHT);
    tower(pen, x, bottom);
  };
}
