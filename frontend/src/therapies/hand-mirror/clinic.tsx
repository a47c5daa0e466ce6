import type { BlockResult } from "../../api/protocol.gen";
import { Card, Table } from "../../clinic/parts/layout";
import { sentence } from "../../clinic/words";
import { formatQuantity } from "../../ui";
import type { ClinicParts, SessionProps } from "../types";
import { GESTURES } from "./gestures";

const TIMES = ["selection_s", "onset_s", "completion_s"] as const;

type Attempt = { cue: string } & Record<(typeof TIMES)[number], number | null>;

const listOf = <Item,>(value: unknown) => (Array.isArray(value) ? (value as Item[]) : []);
const sum = (values: number[]) => values.reduce((total, value) => total + value, 0);
const percent = (part = 0, whole = 0) => formatQuantity(part / whole, { unit: "%" });

function median(values: number[]): number {
  const sorted = [...values].sort((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  return ((sorted[Math.floor(middle)] ?? NaN) + (sorted[Math.ceil(middle)] ?? NaN)) / 2;
}

function Confusion({ blocks }: { blocks: BlockResult[] }) {
  const cell = (cue: number, read: number) =>
    sum(
      blocks.map(({ details }) => Number(listOf<number[]>(details.confusion_s)[cue]?.[read] ?? 0)),
    );
  const columns = ["Asked for", ...GESTURES.map((g) => `Read as ${g}`), "Precision", "Recall"];
  return (
    <Table label="Confusion matrix" columns={columns}>
      {GESTURES.map((gesture, cue) => {
        const askedS = sum(GESTURES.map((_, read) => cell(cue, read)));
        return (
          <tr key={gesture}>
            <th scope="row">{sentence(gesture)}</th>
            {GESTURES.map((name, read) => {
              const tint = read === cue ? "--primary" : "--attention-bright";
              const strength = askedS && (read === cue ? 25 : 90) * (cell(cue, read) / askedS);
              const background = `color-mix(in srgb, var(${tint}) ${strength}%, transparent)`;
              return (
                <td key={name} style={{ background }}>
                  {cell(cue, read).toFixed(1)} s
                </td>
              );
            })}
            <td>{percent(cell(cue, cue), sum(GESTURES.map((_, other) => cell(other, cue))))}</td>
            <td>{percent(cell(cue, cue), askedS)}</td>
          </tr>
        );
      })}
    </Table>
  );
}

function Times({ blocks }: { blocks: BlockResult[] }) {
  const attempts = blocks.flatMap(({ details }) => listOf<Attempt>(details.attempts));
  const columns = ["Asked for", "Cues", "Selection", "Onset", "Completion"];
  return (
    <Table label="Times by gesture" columns={columns}>
      {GESTURES.map((gesture) => {
        const own = attempts.filter((attempt) => attempt?.cue === gesture);
        return (
          <tr key={gesture}>
            <th scope="row">{sentence(gesture)}</th>
            <td>{own.length}</td>
            {TIMES.map((key) => {
              const timeS = median(own.flatMap((attempt) => attempt[key] ?? []));
              return <td key={key}>{formatQuantity(timeS, { unit: "s", decimals: 2 })}</td>;
            })}
          </tr>
        );
      })}
    </Table>
  );
}

function SessionPanel({ blocks }: SessionProps) {
  return (
    <Card title={`Gestures, ${blocks[0]?.side} hand`}>
      <div className="stack">
        <p className="soft">Time in each gesture, without the first 0.9 s of each cue.</p>
        <Confusion blocks={blocks} />
        <p className="soft">Median times from the cue, so with the patient's reaction.</p>
        <Times blocks={blocks} />
      </div>
    </Card>
  );
}

export default { SessionPanel } satisfies ClinicParts;
