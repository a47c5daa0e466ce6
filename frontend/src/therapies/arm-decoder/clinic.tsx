import type { PoseResult, PoseView } from "../../api/protocol.gen";
import { Card, Table } from "../../clinic/parts/layout";
import { sentence } from "../../clinic/words";
import { formatQuantity } from "../../ui";
import { viewOf } from "../shared/view";
import type { ClinicParts, LiveProps, SessionProps } from "../types";
import { ArmFigure } from "./ArmFigure";
import { JOINTS, poseOf } from "./arm";

const degrees = (value?: number) => formatQuantity(value ?? NaN, { unit: "°" });

function LivePanel({ frame }: LiveProps) {
  const game = viewOf<PoseView>(frame, "poses");
  // During the game, its own picture shows the arm.
  if (!game) return <ArmFigure side={frame.side} pose={poseOf(frame.angles_deg)} />;
  return (
    <div>
      <p className="soft">Model quality</p>
      <h2>{formatQuantity(game.model_vaf, { unit: "%", decimals: 1 })}</h2>
      <p className="soft">Held-out VAF of the worst joint</p>
    </div>
  );
}

function SessionPanel({ blocks }: SessionProps) {
  const rows = blocks.flatMap(({ exercise, block, details }) =>
    (Array.isArray(details.poses) ? (details.poses as PoseResult[]) : []).map((pose, index) => ({
      ...pose,
      key: `${exercise} ${block} ${index}`,
      name: `Block ${block}, pose ${index + 1}`,
    })),
  );
  if (rows.length === 0) return null;
  const columns = ["Pose", ...JOINTS.map(sentence), "Result", "Time", "Closest approach"];
  return (
    <Card title={`Poses, ${blocks[0]?.side} arm`}>
      <Table label="Each pose" columns={columns}>
        {rows.map((row) => (
          <tr key={row.key}>
            <th scope="row">{row.name}</th>
            {JOINTS.map((joint) => (
              <td key={joint}>{degrees(row.pose_deg?.[joint])}</td>
            ))}
            <td>{row.matched ? "Matched" : "Time ran out"}</td>
            <td>{formatQuantity(row.time_s, { unit: "s", decimals: 1 })}</td>
            <td>{degrees(row.error_deg)}</td>
          </tr>
        ))}
      </Table>
    </Card>
  );
}

export default {
  LivePanel,
  SessionPanel,
  guide(keys, { frame }) {
    const limits = frame.limits.find(({ joint }) => keys.includes(`${joint}_deg`));
    return limits && { label: "Prescribed range", at: [limits.min_deg, limits.max_deg] };
  },
} satisfies ClinicParts;
