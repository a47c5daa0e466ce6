import { OctagonX, Pause } from "lucide-react";
import type { Frame } from "../../api/server.gen";
import { Button } from "../../ui";
import { api, isUnreachable, ofSession, problemOf } from "../api";
import { Notice } from "../parts/layout";

const NOT_SENT =
  "The stop was not confirmed: the server did not answer. The session may still be running. Call the patient.";

/** Neither button is ever disabled, and neither asks a question first. */
export function StopControls({ sessionId, stop }: { sessionId: string; stop?: Frame["stop"] }) {
  const request = api.useMutation("post", "/api/v1/sessions/{session_id}/stop");
  const send = (end_session: boolean) =>
    request.mutate({ ...ofSession(sessionId), body: { end_session } });
  const ending = request.variables?.body?.end_session;

  function outcome() {
    // A stop that went unconfirmed may still arrive, and the picture then proves it.
    if (stop?.final || (request.isSuccess && ending)) {
      return (
        <Notice tone="primary">
          Stop confirmed. The patient can only lower the limb and finish.
        </Notice>
      );
    }
    if (request.isPending)
      return <Notice tone="neutral">Waiting for the stop to be confirmed…</Notice>;
    if (request.isError) {
      const message = isUnreachable(request.error) ? NOT_SENT : problemOf(request.error).message;
      return <Notice tone="danger">{message}</Notice>;
    }
    return (
      request.isSuccess &&
      stop && <Notice tone="primary">Pause confirmed. Only the patient can resume.</Notice>
    );
  }

  return (
    <>
      <div className="stop-result">{outcome()}</div>
      <Button onClick={() => send(false)}>
        <Pause /> Pause movement
      </Button>
      <Button variant="danger" className="stop" onClick={() => send(true)}>
        <OctagonX /> Stop session
      </Button>
    </>
  );
}
