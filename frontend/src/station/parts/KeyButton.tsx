import { type ComponentProps, type ReactNode, useEffect, useRef, useState } from "react";
import type { Frame, Press } from "../../api/protocol.gen";
import { Button } from "../../ui";
import { press } from "../agent";
import { useKeys } from "../keys";

const GUARD_MS = 450;
/** For a choice that interrupts the game, when the patient may still be pressing keys. */
export const LONG_GUARD_MS = 1500;

const KEY_NAMES: Record<string, string> = { space: "Space Enter", esc: "Escape" };

interface Props extends Omit<ComponentProps<typeof Button>, "onClick"> {
  hotkey: string;
  onPress: () => void;
  /** The button works only after this long without a press. */
  guardMs?: number;
}

/** A button with its own key, which is shown on it. The one on Space is the main action. */
export function KeyButton({ hotkey, onPress, guardMs = GUARD_MS, children, ...rest }: Props) {
  const [guarded, setGuarded] = useState(guardMs > 0);
  const timer = useRef(0);
  useEffect(() => {
    timer.current = window.setTimeout(setGuarded, guardMs, false);
    return () => clearTimeout(timer.current);
  }, [guardMs]);

  function activate() {
    if (!guarded) onPress();
    if (guardMs === 0) return;
    setGuarded(true);
    clearTimeout(timer.current);
    timer.current = window.setTimeout(setGuarded, guardMs, false);
  }
  useKeys([hotkey], activate);

  return (
    <Button
      variant={hotkey === "space" ? "primary" : "secondary"}
      size={hotkey === "space" ? "large" : "medium"}
      aria-keyshortcuts={KEY_NAMES[hotkey] ?? hotkey.toUpperCase()}
      aria-disabled={guarded}
      onClick={activate}
      // A click must not take the focus, or Space would then press this button again.
      onMouseDown={(event) => event.preventDefault()}
      {...rest}
    >
      {children}
      <span className="key" aria-hidden="true">
        {hotkey}
      </span>
    </Button>
  );
}

interface ActionProps {
  frame: Frame;
  action: Press["action"];
  hotkey?: string;
  guardMs?: number;
  children: ReactNode;
}

/** One of the session's actions, shown only while it would work. */
export function ActionButton({ frame, action, hotkey = "space", ...rest }: ActionProps) {
  if (!frame.actions.includes(action)) return null;
  return <KeyButton hotkey={hotkey} onPress={() => press(action)} {...rest} />;
}

export function Finish(props: Omit<ActionProps, "action" | "children">) {
  return (
    <ActionButton action="finish" hotkey="f" {...props}>
      Finish for today
    </ActionButton>
  );
}
