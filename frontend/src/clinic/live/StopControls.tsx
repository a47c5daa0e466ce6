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
  return (
    <>
      <div className="stop-result">
        {request.isPending && <Notice tone="neutral">Sending the stop…</Notice>}
        {request.isError && (
          <Notice tone="danger">
            {isUnreachable(request.error) ? NOT_SENT : problemOf(request.error).message}
          </Notice>
        )}
        {request.isSuccess && (ending || stop) && (
          <Notice tone="primary">
            {ending
              ? "Stop confirmed. The patient can only lower the limb and finish."
              : "Pause confirmed. Only the patient can resume."}
          </Notice>
        )}
      </div>
      <Button onClick={() => send(false)}>
        <Pause /> Pause movement
      </Button>
      <Button variant="danger" className="stop" onClick={() => send(true)}>
        <OctagonX /> Stop session
      </Button>
    </>
  );
}
