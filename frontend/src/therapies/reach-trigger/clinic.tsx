import type { Reach } from "../../api/protocol.gen";
import { Card, Table } from "../../clinic/parts/layout";
import { formatQuantity } from "../../ui/format";
import type { ClinicParts, SessionProps } from "../types";
import { Compass, type Measure } from "./Compass";
import "./compass.css";
import { TARGETS } from "./targets";

type Column = Measure & { of: (reach: Reach) => number | null };

const TRIGGERS = { muscle: "Muscle", speed: "Speed", timeout: "After the wait", none: "None" };
const MEASURES: Column[] = [
  { label: "Muscle onset", unit: "s", decimals: 2, of: (reach) => reach.muscle_s },
  { label: "Lead over speed", unit: "s", decimals: 2, of: (reach) => reach.lead_s },
  { label: "Assistance", unit: "N", decimals: 1, of: (reach) => reach.assist_n },
  { label: "Own share of the work", unit: "%", of: (reach) => reach.own_share },
  { label: "Path error", unit: "mm", decimals: 1, of: (reach) => reach.path_error_mm },
  // SPARC is negative, and a longer arc is a less smooth movement.
  { label: "Roughness (−SPARC)", decimals: 2, of: ({ smoothness }) => smoothness && -smoothness },
];
const COLUMNS = ["Reach", "Trigger", "First muscle", "Reached", ...MEASURES.map((m) => m.label)];

function meanByTarget(reaches: Reach[], of: Column["of"]): (number | null)[] {
  return TARGETS.map((_, target) => {
    const values = reaches.flatMap((reach) => (reach.target === target ? (of(reach) ?? []) : []));
    return values.length ? values.reduce((sum, value) => sum + value) / values.length : null;
  });
}

/** The channel that most often triggered each target, and its share of that target's reaches. */
function TriggerCompass({ reaches, channels }: { reaches: Reach[]; channels: string[] }) {
  const shares = channels.map((_, channel) =>
    meanByTarget(reaches, ({ trigger, muscle }) =>
      Number(trigger === "muscle" && muscle === channel),
    ),
  );
  const byTarget = TARGETS.map((_, target) => shares.map((each) => each[target] ?? 0));
  const values = byTarget.map((each) => Math.max(0, ...each));
  const texts = byTarget.map((each, target) => {
    const most = values[target];
    return most ? `Ch. ${each.indexOf(most) + 1}` : "–";
  });
  return <Compass measure={{ label: "Triggering muscle", unit: "%" }} {...{ values, texts }} />;
}

function Reaches({ blocks, channels }: SessionProps) {
  const reaches = blocks
    .flatMap(({ details }) => (details.reaches ?? []) as unknown as Reach[])
    .map((reach, index) => ({ ...reach, number: index + 1 }));
  if (reaches.length === 0)
    return <Card title="Reaches by direction">No reach was completed.</Card>;
  return (
    <>
      <Card title="Reaches by direction">
        <p className="soft">
          Means for each target. N is away from the patient and E is to their right. An amber wedge
          is a negative value.
        </p>
        <div className="compasses">
          <TriggerCompass {...{ reaches, channels }} />
          {MEASURES.map((each) => (
            <Compass key={each.label} measure={each} values={meanByTarget(reaches, each.of)} />
          ))}
        </div>
      </Card>
      <Card title="Each reach">
        <Table label="Reaches" columns={COLUMNS}>
          {reaches.map((reach) => (
            <tr key={reach.number}>
              <th scope="row">{`${reach.number}. ${TARGETS[reach.target]}`}</th>
              <td>{TRIGGERS[reach.trigger]}</td>
              <td>
                {reach.muscle === null ? "–" : `${reach.muscle + 1}. ${channels[reach.muscle]}`}
              </td>
              <td>{reach.reached ? "Yes" : `${reach.short_mm.toFixed(0)} mm short`}</td>
              {MEASURES.map((each) => (
                <td key={each.label}>{formatQuantity(each.of(reach), each)}</td>
              ))}
            </tr>
          ))}
        </Table>
      </Card>
    </>
  );
}

export default { SessionPanel: Reaches } satisfies ClinicParts;
