import { useQuery } from "@tanstack/react-query";
import { Activity, type ReactNode, useEffect, useState } from "react";
import type { Me } from "../../api/server.gen";
import { http, queries, SIGN_IN_ENDED } from "../api";
import { Loaded } from "../parts/Loaded";
import { SignInPage } from "./SignInPage";

const ME = ["me"];

async function fetchMe(): Promise<Me | null> {
  const { data, error, response } = await http.GET("/api/v1/me");
  if (error && response.status !== 401) throw error;
  return data ?? null;
}

/** Returns to the sign-in page with nothing left of this person's data. */
export function forgetMe(): void {
  queries.setQueryData(ME, null);
  queries.removeQueries({ queryKey: ["get"] });
}

/** When a sign-in ends, the site is hidden and not dropped, so that unsaved work survives. */
export function SignInGate({ children }: { children: (me: Me) => ReactNode }) {
  const query = useQuery({ queryKey: ME, queryFn: fetchMe, staleTime: "static" });
  const [ended, setEnded] = useState(false);
  useEffect(() => {
    const end = () => setEnded(true);
    addEventListener(SIGN_IN_ENDED, end);
    return () => removeEventListener(SIGN_IN_ENDED, end);
  }, []);

  function enter(me: Me) {
    // Someone else gets a fresh page, with nothing left of the last person's data.
    if (query.data && query.data.id !== me.id) return location.assign("/");
    queries.setQueryData(ME, me);
    setEnded(false);
  }

  return (
    <Loaded query={query}>
      {(me) => (
        <>
          {(ended || !me) && <SignInPage previous={me} onSignedIn={enter} />}
          {me && <Activity mode={ended ? "hidden" : "visible"}>{children(me)}</Activity>}
        </>
      )}
    </Loaded>
  );
}
