import { useEffect, useEffectEvent, useRef } from "react";
import type { Frame } from "../../api/protocol.gen";
import { send } from "../agent";
import { KeyButton } from "./KeyButton";

const STEP_MS = 25;
const TOP_EFFORT = 0.7; // a little above the usual effort ceiling
const RAMP_PER_S = 0.5;

const HINTS = {
  idle: "You play the patient. Your mouse or the ↑ key is the thigh muscle.",
  prepare: "Get ready to hold the ↑ key or the mouse button.",
  squeeze: "Hold the ↑ key or the mouse button now.",
  steer: "Move the mouse up and down, or hold the ↑ key, to work the muscle.",
};

function modeOf(frame: Frame | null): keyof typeof HINTS {
  if (!frame || frame.stop) return "idle";
  if (frame.phase === "calibrating")
    return frame.countdown?.cue === "effort" ? "squeeze" : "prepare";
  return frame.phase === "ready" || frame.phase === "playing" ? "steer" : "idle";
}

/** Follows the mouse and the up arrow. Whichever was used last steers. */
function watchHand(signal: AbortSignal) {
  const hand = { keyHeld: false, buttonHeld: false, height: null as number | null };
  const onKey = (event: KeyboardEvent) => {
    if (event.key !== "ArrowUp") return;
    event.preventDefault();
    hand.keyHeld = event.type === "keydown";
    hand.height = null;
  };
  const onPointer = (event: PointerEvent) => {
    hand.buttonHeld = event.buttons > 0;
    if (!hand.keyHeld) hand.height = Math.min(1, Math.max(0, 1 - event.clientY / innerHeight));
  };
  for (const type of ["keydown", "keyup"] as const) addEventListener(type, onKey, { signal });
  for (const type of ["pointermove", "pointerdown", "pointerup", "pointercancel"] as const) {
    addEventListener(type, onPointer, { signal });
  }
  // A window that loses the focus never hears of the release.
  addEventListener("blur", () => Object.assign(hand, { keyHeld: false, buttonHeld: false }), {
    signal,
  });
  return hand;
}

/** Lets whoever is at the page work the simulated patient's muscle. */
export function Simulator({ frame, autopilot }: { frame: Frame | null; autopilot: boolean }) {
  const mode = modeOf(frame);
  const effort = useRef(0);
  // The agent's answer to a toggle takes a moment, and an effort sent meanwhile must not undo it.
  const wanted = useRef(autopilot);
  useEffect(() => {
    wanted.current = autopilot;
  }, [autopilot]);
  const report = () =>
    send({ type: "simulate", effort: effort.current, autopilot: wanted.current });

  const step = useEffectEvent((hand: ReturnType<typeof watchHand>, stepS: number) => {
    let next = 0;
    if (mode === "squeeze") next = Number(hand.keyHeld || hand.buttonHeld);
    if (mode === "steer") {
      const ramped = effort.current + (hand.keyHeld ? 1 : -1) * RAMP_PER_S * stepS;
      next = hand.height === null ? ramped : hand.height * TOP_EFFORT;
      next = Math.min(TOP_EFFORT, Math.max(0, next));
    }
    if (next === effort.current) return;
    effort.current = next;
    report();
  });
  const start = useEffectEvent(report); // clears an effort left over from before a reload
  useEffect(() => {
    const ending = new AbortController();
    const hand = watchHand(ending.signal);
    const timer = setInterval(() => step(hand, STEP_MS / 1000), STEP_MS);
    start();
    return () => {
      ending.abort();
      clearInterval(timer);
    };
  }, []);

  function toggle() {
    wanted.current = !wanted.current;
    report();
  }
  return (
    <footer className="simulator" data-mode={autopilot ? "idle" : mode}>
      <p>{autopilot ? "The autopilot works the muscle. You press the buttons." : HINTS[mode]}</p>
      <KeyButton
        hotkey="a"
        size="small"
        variant={autopilot ? "primary" : "secondary"}
        guardMs={0}
        aria-pressed={autopilot}
        onPress={toggle}
      >
        Autopilot
      </KeyButton>
    </footer>
  );
}
