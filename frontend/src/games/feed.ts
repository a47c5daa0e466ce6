import type { Frame } from "../api/protocol.gen";

const WINDOW = 100; // frames kept: 2 s at home, 4 s at the clinic
const ON_TIME_SHARE = 0.95;
const MAX_BUFFER_S = 0.25;
const SLEW = 0.08; // playback runs at most this much fast or slow while the delay adapts
const JUMP_S = 0.5;

/** A moment between two frames. `mix` runs from 0 at `from` to 1 at `to`. */
export interface Moment {
  timeS: number;
  from: Frame;
  to: Frame;
  mix: number;
}

export function lerp(from: number, to: number, mix: number): number {
  return from + (to - from) * mix;
}

/** Turns frames that arrive unevenly into steady motion, with as little delay as they allow. */
export class FrameFeed {
  private frames: Frame[] = [];
  /** For each frame, the lag behind the page's clock at which it would have come just in time. */
  private neededLagsS: number[] = [];
  private wantedLagS = 0;
  private last: { nowS: number; lagS: number; timeS: number } | null = null;

  push(frame: Frame, nowMs: number = performance.now()): void {
    let previous = this.frames.at(-1);
    if (previous && frame.time_s < previous.time_s) {
      // The clock only runs backwards when another session has begun.
      this.frames = [];
      this.neededLagsS = [];
      this.last = null;
      previous = undefined;
    }
    this.frames = [...this.frames, frame].slice(-WINDOW);
    const neededS = nowMs / 1000 - (previous ?? frame).time_s;
    this.neededLagsS = [...this.neededLagsS, neededS].slice(-WINDOW);
    const sorted = [...this.neededLagsS].sort((a, b) => a - b);
    const usualS = sorted[Math.round((sorted.length - 1) * ON_TIME_SHARE)] ?? neededS;
    this.wantedLagS = Math.min(usualS, Math.min(...sorted) + MAX_BUFFER_S);
  }

  /** What to draw now. It never runs ahead of the newest frame, so it freezes when they stop. */
  sample(nowMs: number = performance.now()): Moment | null {
    const newest = this.frames.at(-1);
    if (!newest) return null;
    const nowS = nowMs / 1000;
    const lagS = this.lagAt(nowS);
    const timeS = Math.min(newest.time_s, Math.max(nowS - lagS, this.last?.timeS ?? 0));
    this.last = { nowS, lagS, timeS };

    const next = this.frames.findIndex((frame) => frame.time_s > timeS);
    const to = this.frames[next] ?? newest;
    const from = this.frames[next - 1] ?? to;
    const spanS = to.time_s - from.time_s;
    return { timeS, from, to, mix: spanS > 0 ? (timeS - from.time_s) / spanS : 1 };
  }

  private lagAt(nowS: number): number {
    if (!this.last) return this.wantedLagS;
    const errorS = this.wantedLagS - this.last.lagS;
    if (Math.abs(errorS) > JUMP_S) return this.wantedLagS;
    const stepS = SLEW * Math.max(0, nowS - this.last.nowS);
    return this.last.lagS + Math.max(-stepS, Math.min(stepS, errorS));
  }
}
