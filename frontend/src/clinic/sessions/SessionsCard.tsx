import { keepPreviousData } from "@tanstack/react-query";
import { useState } from "react";
import { Link } from "react-router";
import type { SessionSummary } from "../../api/server.gen";
import { Button, formatDuration } from "../../ui";
import { api, POLL_MS } from "../api";
import { Pain, SourceBadge, StatusBadge } from "../parts/badges";
import { Loaded } from "../parts/Loaded";
import { Card, Table } from "../parts/layout";
import { useTherapyTitles } from "../therapies";
import { count, formatMoment, sentence } from "../words";

const PAGE = 8;
const COLUMNS = ["Started", "Exercise", "Active time", "Pain", "Outcome", "Source"];

export function SessionsCard({ patientId }: { patientId: string }) {
  const [offset, setOffset] = useState(0);
  const sessions = api.useQuery(
    "get",
    "/api/v1/sessions",
    { params: { query: { patient_id: patientId, limit: PAGE, offset } } },
    { refetchInterval: POLL_MS, placeholderData: keepPreviousData },
  );
  return (
    <Card title="Sessions">
      <Loaded query={sessions}>
        {({ items, total }) =>
          total === 0 ? (
            <p className="soft">No sessions yet.</p>
          ) : (
            <>
              <Table label="Sessions" columns={COLUMNS}>
                {items.map((session) => (
                  <Row key={session.id} session={session} />
                ))}
              </Table>
              {total > PAGE && (
                <div className="row">
                  <Button
                    size="small"
                    disabled={offset === 0}
                    onClick={() => setOffset(offset - PAGE)}
                  >
                    Newer
                  </Button>
                  <Button
                    size="small"
                    disabled={offset + PAGE >= total}
                    onClick={() => setOffset(offset + PAGE)}
                  >
                    Older
                  </Button>
                  <span className="hint">
                    {offset + 1} to {Math.min(total, offset + PAGE)} of {total}
                  </span>
                </div>
              )}
            </>
          )
        }
      </Loaded>
    </Card>
  );
}

function Row({ session }: { session: SessionSummary }) {
  const titles = useTherapyTitles(session.therapies);
  return (
    <tr>
      <th scope="row">
        <Link to={`/sessions/${session.id}${session.status === "live" ? "/live" : ""}`}>
          {formatMoment(session.started_at)}
        </Link>
      </th>
      <td>
        {titles}
        <p className="hint">{sentence(session.sides.join(" and "))}</p>
      </td>
      <td>{formatDuration(session.active_s)}</td>
      <td>
        <Pain rating={session.pain} />
      </td>
      <td>
        <StatusBadge status={session.status} />
        {session.stops > 0 && <p className="hint">{count(session.stops, "stop")}</p>}
      </td>
      <td>
        <SourceBadge source={session.source} />
      </td>
    </tr>
  );
}
