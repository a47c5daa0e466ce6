import type { KneeAttempt } from "../../api/protocol.gen";
import { Card, Notice, Table } from "../../clinic/parts/layout";
import { Badge, formatQuantity } from "../../ui";
import type { ClinicParts, LiveProps, SessionProps } from "../types";
import { EffortNow } from "./pictures";
import { isUncalibrated, targetsOf, UNCALIBRATED } from "./view";

const COLUMNS = [
  "Block",
  "Target",
  "Outcome",
  "Time",
  "Trigger time",
  "Triggered by",
  "Peak torque",
];

const seconds = (value?: number | null) =>
  formatQuantity(value ?? undefined, { unit: "s", decimals: 2 });

function LivePanel({ frame, settings }: LiveProps) {
  return (
    <div>
      {isUncalibrated(frame) && <Badge tone="attention">{UNCALIBRATED}</Badge>}
      <EffortNow frame={frame} />
      {settings.mode === "triggered" && (
        <Badge>Last trigger: {seconds(targetsOf(frame)?.trigger_s)}</Badge>
      )}
    </div>
  );
}

function SessionPanel({ blocks }: SessionProps) {
  const rows = blocks.flatMap(({ block, start_s, details: { attempts } }) =>
    (Array.isArray(attempts) ? (attempts as KneeAttempt[]) : []).map((attempt, index) => (
      <tr key={[start_s, index].join()}>
        <th scope="row">{block}</th>
        <td>
          {attempt.direction === "extend" ? "Extend" : "Flex"} to{" "}
          {formatQuantity(attempt.target_deg, { unit: "°" })}
        </td>
        <td>{attempt.reached ? "Reached" : "Missed"}</td>
        <td>{seconds(attempt.time_s)}</td>
        <td>{seconds(attempt.trigger_s)}</td>
        <td>{[attempt.triggered_by].flat().join(" and ")}</td>
        <td>{formatQuantity(attempt.peak_torque_nm, { unit: "N m", decimals: 1 })}</td>
      </tr>
    )),
  );
  return (
    <Card title="Targets">
      {blocks.some(({ details }) => details.torque_calibrated === false) && (
        <Notice>
          {UNCALIBRATED}: the device measured none, so torques and forces are scaled from body
          weight and that day's maximal efforts. They do not show a change in strength.
        </Notice>
      )}
      {rows.length === 0 ? (
        <p className="soft">No target was finished.</p>
      ) : (
        <Table label="Targets" columns={COLUMNS}>
          {rows}
        </Table>
      )}
    </Card>
  );
}

export default {
  LivePanel,
  SessionPanel,
  guide(keys, { settings }) {
    if (settings.mode !== "triggered" || !keys.includes("quadriceps_n")) return undefined;
    const at = keys.map((key) => Number(settings[key.replace(/_n$/, "_trigger_n")]));
    return { label: "Triggers", at: at.filter((force) => force > 0) };
  },
} satisfies ClinicParts;
