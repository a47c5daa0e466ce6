import { useEffect } from "react";
import { useBlocker } from "react-router";
import { Button } from "../../ui";
import { Dialog } from "./Dialog";

/** The states of navigations that leave nothing to go back to. */
export const SAVED = "saved";
export const SIGNED_OUT = "signed out";

/** While it is on the page, leaving by a link, the back button or the tab needs a second word. */
export function LeaveGuard() {
  const blocker = useBlocker(
    ({ historyAction, nextLocation }) =>
      historyAction === "POP" || ![SAVED, SIGNED_OUT].includes(nextLocation.state),
  );
  useEffect(() => {
    const ask = (event: Event) => event.preventDefault();
    addEventListener("beforeunload", ask);
    return () => removeEventListener("beforeunload", ask);
  }, []);
  if (blocker.state !== "blocked") return null;
  return (
    <Dialog title="Leave without saving?" onClose={blocker.reset}>
      <div className="stack">
        <p>Your changes are not saved yet.</p>
        <div className="row">
          <Button variant="primary" onClick={blocker.reset}>
            Keep editing
          </Button>
          <Button onClick={blocker.proceed}>Discard changes</Button>
        </div>
      </div>
    </Dialog>
  );
}
