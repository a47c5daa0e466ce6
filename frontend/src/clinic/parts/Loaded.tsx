import type { UseQueryResult } from "@tanstack/react-query";
import { CloudOff, SearchX } from "lucide-react";
import { type ReactNode, useSyncExternalStore } from "react";
import { Button, Spinner } from "../../ui";
import { isUnreachable, problemOf, queries } from "../api";
import { Empty, Notice } from "./layout";

interface Props<T> {
  query: UseQueryResult<T, unknown>;
  children: (data: T) => ReactNode;
}

/** Shows a query's data, or why there is none. Data outlasts a failed refresh, unless it is gone. */
export function Loaded<T>({ query, children }: Props<T>) {
  const { code, message } = problemOf(query.error);
  if (code === "not_found" || (code === "invalid" && query.data === undefined)) {
    return <Empty icon={SearchX} title="This does not exist, or is not yours to see" />;
  }
  if (query.data !== undefined) return children(query.data);
  if (query.errorUpdateCount === 0) {
    return (
      <div className="empty">
        <Spinner />
      </div>
    );
  }
  return (
    <Empty icon={CloudOff} title="This could not be loaded">
      <p role="alert">{message}</p>
      <Button onClick={() => query.refetch()}>Try again</Button>
    </Empty>
  );
}

const cache = queries.getQueryCache();
const watchCache = (changed: () => void) => cache.subscribe(() => queueMicrotask(changed));

export function OfflineNotice() {
  const offline = useSyncExternalStore(watchCache, () =>
    cache
      .findAll({ type: "active" })
      .some(({ state }) => state.data !== undefined && isUnreachable(state.error)),
  );
  if (!offline) return null;
  return (
    <div className="offline">
      <Notice>No connection to the clinic's server. What you see may be out of date.</Notice>
    </div>
  );
}
