import { Info } from "lucide-react";
import type { PendingChange } from "../../api/protocol.gen";
import { send } from "../agent";
import { KeyButton, LONG_GUARD_MS } from "./KeyButton";

export function Warning({ text }: { text: string | null | undefined }) {
  if (!text) return null;
  return (
    <p className="notice tone-attention" role="alert">
      <Info /> {text}
    </p>
  );
}

/** Never on Space, which the patient is pressing to play. */
export function ConsentRequest({ pending: { version, changes } }: { pending: PendingChange }) {
  const answer = (accept: boolean) =>
    send({ type: "command", command: { type: "consent", version, accept } });
  return (
    <section className="notice consent tone-primary" aria-label="A change to your plan">
      <div role="alert">
        <strong>Your therapist asks for more movement. Is that OK?</strong>
        <ul>
          {changes.map((change) => (
            <li key={change}>{change}</li>
          ))}
        </ul>
      </div>
      <KeyButton hotkey="y" guardMs={LONG_GUARD_MS} onPress={() => answer(true)}>
        Yes
      </KeyButton>
      <KeyButton hotkey="n" onPress={() => answer(false)}>
        No
      </KeyButton>
    </section>
  );
}
