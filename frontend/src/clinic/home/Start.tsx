import { Laptop, Play } from "lucide-react";
import type { Station } from "../../api/server.gen";
import { buttonClass } from "../../ui";
import { api, POLL_MS } from "../api";
import { Loaded } from "../parts/Loaded";
import { Empty } from "../parts/layout";

export function Start() {
  const station = api.useQuery("get", "/api/v1/me/station", {}, { refetchInterval: POLL_MS });
  return (
    <section className="card start" aria-label="Training">
      <Loaded query={station}>{(station) => <NextStep {...station} />}</Loaded>
    </section>
  );
}

function NextStep({ paired, station_url }: Station) {
  if (station_url) {
    return (
      <>
        <p>Sit in your chair, with your sensor close by.</p>
        <a href={station_url} className={buttonClass({ variant: "primary", size: "large" })}>
          <Play /> Start session
        </a>
        <p className="hint">This works on the computer that you train with.</p>
      </>
    );
  }
  return paired ? (
    <Empty icon={Laptop} title="Start MyoRehab on your training computer">
      <p>Turn it on and run this. The start button then appears here.</p>
      <code>myorehab-agent run</code>
    </Empty>
  ) : (
    <Empty icon={Laptop} title="Your computer is not set up yet">
      <p>Ask your therapist for a pairing code. It links your computer to the clinic.</p>
    </Empty>
  );
}
