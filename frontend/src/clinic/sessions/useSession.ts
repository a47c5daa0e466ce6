import type { UseQueryResult } from "@tanstack/react-query";
import type { SessionDetail } from "../../api/server.gen";
import { api, ofSession, POLL_MS } from "../api";

/** More of the session's record is still to arrive. */
export function isGrowing(session: Pick<SessionDetail, "status" | "missing_chunks">): boolean {
  return session.status === "live" || session.status === "incomplete" || session.missing_chunks > 0;
}

export function useSession(id: string) {
  // The cast undoes the client's widening of tuples to arrays.
  return api.useQuery("get", "/api/v1/sessions/{session_id}", ofSession(id), {
    refetchInterval: ({ state: { data } }) => (!data || isGrowing(data)) && POLL_MS,
  }) as UseQueryResult<SessionDetail, unknown>;
}
