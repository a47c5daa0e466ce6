import { useParams } from "react-router";
import type { SessionDetail } from "../../api/server.gen";
import { formatDuration, formatQuantity } from "../../ui";
import { SessionAlerts } from "../alerts/AlertCards";
import { outOfTen, Pain, SourceBadge, StatusBadge, WatchLink } from "../parts/badges";
import { Loaded } from "../parts/Loaded";
import { Card, Notice, PageHeader, Table, Values } from "../parts/layout";
import { Terms } from "../prescriptions/PrescriptionCard";
import { exerciseTitle } from "../prescriptions/settings";
import { useFindTherapy } from "../therapies";
import { count, formatMoment, sentence } from "../words";
import { SignalsCard } from "./SignalsCard";
import { Timeline } from "./Timeline";
import { isGrowing, useSession } from "./useSession";

export function SessionPage() {
  const { id = "" } = useParams();
  return <Loaded query={useSession(id)}>{(session) => <Session session={session} />}</Loaded>;
}

function Session({ session }: { session: SessionDetail }) {
  const { sensor, actuator } = session;
  return (
    <>
      <PageHeader
        title={`Session of ${formatMoment(session.started_at)}`}
        back={{ to: `/patients/${session.patient_id}`, label: session.patient_name }}
        actions={session.status === "live" && <WatchLink sessionId={session.id} />}
      >
        <StatusBadge status={session.status} />
        <SourceBadge source={session.source} />
        {formatDuration(session.duration_s)} in all
      </PageHeader>
      {session.status !== "live" && isGrowing(session) && (
        <Notice>
          Part of this session has not arrived. The patient's computer sends it when it reconnects.
        </Notice>
      )}
      <SessionAlerts sessionId={session.id} />
      <Summary session={session} />
      <Blocks session={session} />
      <SignalsCard session={session} />
      <div className="columns">
        <Timeline session={session} />
        <div className="stack side">
          <Card title="Calibration">
            <Calibrations session={session} />
          </Card>
          <Card title={`Prescription at the start: version ${session.prescription_version}`}>
            <Terms prescription={session.prescription} />
          </Card>
          <Card title="Equipment">
            <Values
              look="facts"
              items={[
                ["Sensor", sensor.name],
                ["Signal", `${count(sensor.channels.length, "channel")}, ${sensor.rate_hz} Hz`],
                ["Limb", actuator.name],
                ["Agent version", session.agent_version],
              ]}
            />
          </Card>
        </div>
      </div>
    </>
  );
}

function Summary({ session }: { session: SessionDetail }) {
  const { metrics } = useFindTherapy()(session.therapy);
  return (
    <section className="card" aria-label="Summary">
      <Values
        look="figures"
        items={[
          ...metrics
            .filter((metric) => metric.headline)
            .map((m): [string, string] => [m.label, formatQuantity(session.metrics[m.key], m)]),
          ["Pain", <Pain key="pain" rating={session.pain} />],
          ["Fatigue", outOfTen(session.fatigue)],
          ["Stops", session.stops],
        ]}
      />
    </section>
  );
}

function Blocks({ session }: { session: SessionDetail }) {
  const findTherapy = useFindTherapy();
  return (
    <Card title="Blocks">
      {session.blocks.length === 0 && <p className="soft">No block was finished.</p>}
      {session.by_side.map(({ therapy: name, side, metrics: totals }) => {
        const therapy = findTherapy(name);
        const title = exerciseTitle(therapy, side);
        const blocks = session.blocks.filter((b) => b.therapy === name && b.side === side);
        const cells = (values: Record<string, number>) =>
          therapy.metrics.map((m) => <td key={m.key}>{formatQuantity(values[m.key], m)}</td>);
        if (blocks.length === 0) return null;
        return (
          <div key={title} className="stack">
            <h3>{title}</h3>
            <Table label={title} columns={["Block", ...therapy.metrics.map((m) => m.label)]}>
              {blocks.map((block) => (
                <tr key={block.start_s}>
                  <th scope="row">{block.block}</th>
                  {cells(block.metrics)}
                </tr>
              ))}
              <tr className="total">
                <th scope="row">Total</th>
                {cells(totals)}
              </tr>
            </Table>
          </div>
        );
      })}
    </Card>
  );
}

function Calibrations({ session }: { session: SessionDetail }) {
  const findTherapy = useFindTherapy();
  const calibrated = session.by_side.filter((result) => Object.keys(result.calibration).length > 0);
  if (calibrated.length === 0) return <p className="soft">No calibration is on record.</p>;
  const unitOf = (key: string) => (key.endsWith("_level") ? session.sensor.unit : "");
  return calibrated.map(({ therapy, side, calibration }) => (
    <div key={therapy + side}>
      <h3>{exerciseTitle(findTherapy(therapy), side)}</h3>
      <Values
        look="facts"
        items={Object.entries(calibration).map(([key, value]) => [
          sentence(key),
          `${Number(value.toPrecision(3))} ${unitOf(key)}`,
        ])}
      />
    </div>
  ));
}
