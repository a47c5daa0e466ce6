import { box, HEIGHT, type Renderer, WIDTH } from "../../games/paint";

/** The score alone, which every task has. */
export function createPlainRenderer(): Renderer {
  return (pen, { to }) => {
    box(pen, "#e3f1ef", [0, 0, WIDTH, HEIGHT], 0);
    pen.fillStyle = "#17323b";
    pen.textAlign = "center";
    pen.font = "700 96px 'Figtree Variable', system-ui, sans-serif";
    pen.fillText(`Points: ${to.task?.score ?? 0}`, WIDTH / 2, HEIGHT / 2);
  };
}
