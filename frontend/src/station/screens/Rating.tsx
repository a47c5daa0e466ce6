import { useState } from "react";
import { send } from "../agent";
import { useKeys } from "../keys";
import { KeyButton } from "../parts/KeyButton";
import { Face } from "../parts/pictures";
import { Screen } from "../parts/Screen";
import type { Showing } from "../therapies";
import { RaisedWarning, ToRest } from "./Stopped";
import { Waiting } from "./waiting";

const WORST = 10;
const VALUES = Array.from({ length: WORST + 1 }, (_, value) => value);
const STEPS: Record<string, number> = { arrowleft: -1, arrowdown: -1, arrowright: 1, arrowup: 1 };
const KEYS = [..."0123456789", ...Object.keys(STEPS)];

/** The words for 0, 1 to 3, 4 to 6, 7 to 9, and 10. */
const PAIN = {
  title: "How much pain do you feel?",
  words: ["No pain", "Mild pain", "Medium pain", "Strong pain", "Worst pain"],
};
const FATIGUE = {
  title: "How tired do you feel?",
  words: ["Not tired", "A little tired", "Quite tired", "Very tired", "Worn out"],
};

interface Props extends Showing {
  question: typeof PAIN;
  onAnswer: (value: number | null) => void;
  onBack?: () => void;
}

/** Nothing is chosen at first, so a hurried press cannot record an answer that nobody gave. */
function Question({ question: { title, words }, onAnswer, onBack, ...showing }: Props) {
  const [value, setValue] = useState<number | null>(null);
  useKeys(KEYS, (key) => {
    const step = STEPS[key];
    if (step) setValue(value === null ? 0 : Math.min(WORST, Math.max(0, value + step)));
    else setValue(key === "0" && value === 1 ? WORST : Number(key));
  });
  const wordFor = (rating: number) => words[Math.ceil(rating / 3)];
  return (
    <Screen
      title={title}
      text="Choose a face, or use the number or arrow keys."
      main={
        value !== null && (
          <KeyButton hotkey="space" onPress={() => onAnswer(value)}>
            Next
          </KeyButton>
        )
      }
      others={
        <>
          {onBack && (
            <KeyButton hotkey="b" onPress={onBack}>
              Back
            </KeyButton>
          )}
          <KeyButton hotkey="s" onPress={() => onAnswer(null)}>
            Skip
          </KeyButton>
          <ToRest {...showing} />
        </>
      }
    >
      <RaisedWarning {...showing} />
      <div className="scale" role="radiogroup" aria-label={title}>
        {VALUES.map((rating) => (
          <label key={rating} className="card">
            <input
              type="radio"
              name="rating"
              aria-label={`${rating}: ${wordFor(rating)}`}
              checked={rating === value}
              onChange={() => setValue(rating)}
            />
            <Face strain={rating / WORST} />
            {rating}
          </label>
        ))}
      </div>
      <p className="scale-words">
        <span>{wordFor(0)}</span>
        <strong role="status">{value !== null && `${value}: ${wordFor(value)}`}</strong>
        <span>{wordFor(WORST)}</span>
      </p>
    </Screen>
  );
}

export function Rating(showing: Showing) {
  const [pain, setPain] = useState<number | null>();
  const [sent, setSent] = useState(false);
  // The session ends only once the limb has come to rest.
  if (sent) return <Waiting />;
  if (pain === undefined)
    return <Question key="pain" {...showing} question={PAIN} onAnswer={setPain} />;
  return (
    <Question
      key="fatigue"
      {...showing}
      question={FATIGUE}
      onAnswer={(fatigue) => {
        send({ type: "command", command: { type: "rate", pain, fatigue } });
        setSent(true);
      }}
      onBack={() => setPain(undefined)}
    />
  );
}
