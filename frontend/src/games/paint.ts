import type { Moment } from "./feed";

/** Every task is drawn on a stage of this size, whatever the screen. */
export const WIDTH = 1280;
export const HEIGHT = 720;
export const TURN = 2 * Math.PI;

export type Pen = CanvasRenderingContext2D;

/** Draws one moment of a task. With `calm`, nothing moves that the task does not need. */
export type Renderer = (pen: Pen, moment: Moment, calm: boolean) => void;

/** Paints once, at `scale` device pixels per unit, and returns a function that stamps the result. */
export function cached(width: number, height: number, scale: number, paint: (pen: Pen) => void) {
  const canvas = document.createElement("canvas");
  canvas.width = Math.ceil(width * scale);
  canvas.height = Math.ceil(height * scale);
  const own = canvas.getContext("2d");
  if (own) {
    own.scale(scale, scale);
    paint(own);
  }
  // A copy to whole device pixels stays sharp, and is several times cheaper without a GPU.
  const snap = (units: number) => Math.round(units * scale) / scale;
  return (pen: Pen, x: number, y: number) =>
    pen.drawImage(canvas, snap(x), snap(y), canvas.width / scale, canvas.height / scale);
}

export function oval(pen: Pen, fill: string, x: number, y: number, rx: number, ry = rx, tilt = 0) {
  pen.fillStyle = fill;
  pen.beginPath();
  pen.ellipse(x, y, rx, ry, tilt, 0, TURN);
  pen.fill();
}

export function box(
  pen: Pen,
  fill: string | CanvasGradient,
  [x, y, width, height]: [number, number, number, number],
  radius: number,
) {
  pen.fillStyle = fill;
  pen.beginPath();
  pen.roundRect(x, y, width, height, radius);
  pen.fill();
}

export function shape(pen: Pen, fill: string, path: Path2D) {
  pen.fillStyle = fill;
  pen.fill(path);
}

/** A gradient through evenly spaced colours, from the top down. */
export function fade(pen: Pen, top: number, bottom: number, colours: string[]): CanvasGradient {
  const gradient = pen.createLinearGradient(0, top, 0, bottom);
  for (const [index, colour] of colours.entries()) {
    gradient.addColorStop(index / (colours.length - 1), colour);
  }
  return gradient;
}

/** A fixed number from 0 to 1 that looks random, so that every screen gets the same artwork. */
export function scatter(index: number): number {
  const wave = Math.sin(index * 127.1 + 3.7) * 43758.5453;
  return wave - Math.floor(wave);
}

export function pick(colours: string[], index: number): string {
  return colours[Math.floor(scatter(index) * colours.length)] ?? "#000";
}
