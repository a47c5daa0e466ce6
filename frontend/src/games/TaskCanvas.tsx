import { useEffect, useRef } from "react";
import { taskParts } from "../therapies/registry";
import type { FrameFeed } from "./feed";
import "./games.css";
import { HEIGHT, type Renderer, WIDTH } from "./paint";

const MAX_WIDTH_PX = 2560;

/** Draws the feed on every screen refresh. Returns the function that ends it. */
function animate(canvas: HTMLCanvasElement, feed: FrameFeed): () => void {
  const pen = canvas.getContext("2d");
  const reducedMotion = matchMedia("(prefers-reduced-motion: reduce)");
  let current: { therapy: string; render: Renderer; drawnS?: number } | null = null;
  let cssWidth = 0;
  const observer = new ResizeObserver(() => {
    cssWidth = Math.min(canvas.clientWidth, (canvas.clientHeight * WIDTH) / HEIGHT);
  });
  observer.observe(canvas);

  let request = requestAnimationFrame(function draw(nowMs) {
    request = requestAnimationFrame(draw);
    const moment = feed.sample(nowMs);
    const widthPx = Math.min(MAX_WIDTH_PX, Math.round(cssWidth * devicePixelRatio));
    if (!pen || !moment?.to.task || widthPx < 2) return;
    const { therapy } = moment.to;
    if (current?.therapy !== therapy || canvas.width !== widthPx) {
      const scale = widthPx / WIDTH;
      canvas.width = widthPx;
      canvas.height = Math.round(HEIGHT * scale);
      pen.scale(scale, scale);
      current = { therapy, render: taskParts(therapy).createRenderer(scale) };
    }
    if (current.drawnS === moment.timeS) return;
    current.drawnS = moment.timeS;
    current.render(pen, moment, reducedMotion.matches);
  });

  return () => {
    cancelAnimationFrame(request);
    observer.disconnect();
  };
}

/** The picture of the patient's task, as large as fits its parent at 16:9. */
export function TaskCanvas({ feed }: { feed: FrameFeed }) {
  const canvas = useRef<HTMLCanvasElement>(null);
  useEffect(() => (canvas.current ? animate(canvas.current, feed) : undefined), [feed]);
  return <canvas ref={canvas} className="task-canvas" role="img" aria-label="The game" />;
}
