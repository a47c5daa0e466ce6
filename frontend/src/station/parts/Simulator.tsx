import { useEffect, useEffectEvent, useRef } from "react";
import type { Controls } from "../../therapies/types";
import { send } from "../agent";
import { AT_REST, type Inputs, nextIntent, watchInputs } from "../mouse";
import type { Showing } from "../therapies";
import { KeyButton } from "./KeyButton";

const STEP_MS = 25;
const IDLE: Controls = { hint: "You play the patient, with your mouse or the arrow keys." };
const PLAYED = ["calibrating", "ready", "playing"];

/** Lets whoever is at the page work the simulated patient's muscles. */
export function Simulator({ showing, autopilot }: { showing: Showing | null; autopilot: boolean }) {
  const played = showing && !showing.frame.stop && PLAYED.includes(showing.frame.phase);
  const controls = (played && showing.therapy.controls) || IDLE;
  const cued = played && !autopilot && showing.frame.phase === "calibrating";
  const intent = useRef(AT_REST);
  // The agent's answer to a toggle takes a moment, and an effort sent meanwhile must not undo it.
  const wanted = useRef(autopilot);
  useEffect(() => {
    wanted.current = autopilot;
  }, [autopilot]);
  const report = () => send({ type: "simulate", ...intent.current, autopilot: wanted.current });

  const step = useEffectEvent((inputs: Inputs) => {
    const last = intent.current;
    const next = nextIntent(last, controls, inputs, STEP_MS / 1000);
    if (next.effort === last.effort && next.x === last.x && next.y === last.y) return;
    intent.current = next;
    report();
  });
  const start = useEffectEvent(report); // clears an effort left over from before a reload
  useEffect(() => {
    const ending = new AbortController();
    const inputs = watchInputs(ending.signal);
    const timer = setInterval(() => step(inputs), STEP_MS);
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
    <footer className="simulator" data-mode={cued ? (showing.therapy.cue.kind ?? "act") : "idle"}>
      <p>{autopilot ? "The autopilot works the muscle. You press the buttons." : controls.hint}</p>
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
