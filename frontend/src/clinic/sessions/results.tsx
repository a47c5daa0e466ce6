import type { Metric, SessionDetail } from "../../api/server.gen";
import { formatQuantity } from "../../ui";
import { clinicParts } from "../panels";
import { outOfTen, Pain } from "../parts/badges";
import { ErrorBoundary } from "../parts/ErrorBoundary";
import { Card, Table, Values } from "../parts/layout";
import { exerciseTitle } from "../prescriptions/settings";
import { forSensor, useFindTherapy } from "../therapies";
import { sentence } from "../words";

interface Props {
  session: SessionDetail;
}

/** Each therapy and side of the session, with its blocks. */
function useResults({ by_side, blocks, sensor }: SessionDetail) {
  const findTherapy = useFindTherapy();
  return by_side.map((result) => {
    const therapy = forSensor(findTherapy(result.therapy), sensor.unit);
    return {
      ...result,
      therapy,
      title: exerciseTitle(therapy, result.side),
      blocks: blocks.filter((b) => b.therapy === result.therapy && b.side === result.side),
    };
  });
}

function headlines(metrics: Metric[], values: Record<string, number>) {
  return metrics
    .filter((metric) => metric.headline)
    .map((metric): [string, string] => [metric.label, formatQuantity(values[metric.key], metric)]);
}

/** Different therapies stand apart: their figures do not add up. */
export function Summary({ session }: Props) {
  const results = useResults(session);
  const { metrics } = forSensor(useFindTherapy()(session.therapy), session.sensor.unit);
  const mixed = session.therapies.length > 1;
  return (
    <section className="card" aria-label="Summary">
      <Values
        look="figures"
        items={[
          ...(mixed ? [] : headlines(metrics, session.metrics)),
          ["Pain", <Pain key="pain" rating={session.pain} />],
          ["Fatigue", outOfTen(session.fatigue)],
          ["Stops", session.stops],
        ]}
      />
      {mixed &&
        results.map(({ title, therapy, metrics }) => (
          <div key={title}>
            <h2>{title}</h2>
            <Values look="figures" items={headlines(therapy.metrics, metrics)} />
          </div>
        ))}
    </section>
  );
}

export function Blocks({ session }: Props) {
  const played = useResults(session).filter(({ blocks }) => blocks.length > 0);
  return (
    <>
      <Card title="Blocks">
        {played.length === 0 && <p className="soft">No block was finished.</p>}
        {played.map(({ title, therapy, blocks, metrics: totals }) => {
          const cells = (values: Record<string, number>) =>
            therapy.metrics.map((m) => <td key={m.key}>{formatQuantity(values[m.key], m)}</td>);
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
      {played.map(({ title, therapy, blocks }) => {
        const { SessionPanel } = clinicParts(therapy.name);
        return (
          SessionPanel && (
            <ErrorBoundary key={title}>
              {played.length > 1 && <h2>{title}</h2>}
              <SessionPanel blocks={blocks} channels={session.sensor.channels} />
            </ErrorBoundary>
          )
        );
      })}
    </>
  );
}

export function Calibrations({ session }: Props) {
  const calibrated = useResults(session).filter((one) => Object.keys(one.calibration).length > 0);
  if (calibrated.length === 0) return <p className="soft">No calibration is on record.</p>;
  return calibrated.map(({ title, therapy, calibration }) => (
    <div key={title}>
      <h3>{title}</h3>
      <Values
        look="facts"
        items={Object.entries(calibration).map(([key, value]) => {
          const figure = therapy.figures.find((known) => known.key === key);
          return [figure?.label ?? sentence(key), formatQuantity(value, figure ?? { decimals: 3 })];
        })}
      />
    </div>
  ));
}
