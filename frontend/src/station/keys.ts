import { useEffect, useEffectEvent } from "react";

/** The key in lower case. Space and Enter are one key, "space". */
function nameOf(event: KeyboardEvent): string | null {
  if (event.key === "Escape") return "esc";
  if (event.ctrlKey || event.metaKey || event.altKey) return null;
  if (event.key !== " " && event.key !== "Enter") return event.key.toLowerCase();
  // Someone who tabbed to a button, which may be Stop, means that button.
  return event.target instanceof HTMLButtonElement && !event.repeat ? null : "space";
}

/** Calls `onKey` once for each press of one of `names`, however long the key is held. */
export function useKeys(names: string[], onKey: (name: string) => void): void {
  const listener = useEffectEvent((event: KeyboardEvent) => {
    const name = nameOf(event);
    if (name === null || !names.includes(name)) return;
    event.preventDefault();
    if (!event.repeat) onKey(name);
  });
  useEffect(() => {
    const onKeyDown = (event: KeyboardEvent) => listener(event);
    addEventListener("keydown", onKeyDown);
    return () => removeEventListener("keydown", onKeyDown);
  }, []);
}
