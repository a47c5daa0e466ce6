import type { Frame } from "../../api/protocol.gen";
import {
  armAt,
  armStrokes,
  BODY,
  HAND_PATH,
  handTurnDeg,
  JOINTS,
  type Point,
  type Pose,
  SKIN,
} from "./arm";

interface Props {
  side: Frame["side"];
  pose: Pose;
  /** What to add to the arm. */
  show?: "electrodes" | "straps" | "arrows";
}

function Place({ from, to, share, children }: PlaceProps) {
  const [dx, dy] = [to[0] - from[0], to[1] - from[1]];
  const turn = (Math.atan2(dy, dx) * 180) / Math.PI;
  const at = `${from[0] + share * dx} ${from[1] + share * dy}`;
  return <g transform={`translate(${at}) rotate(${turn})`}>{children}</g>;
}

interface PlaceProps {
  from: Point;
  to: Point;
  share: number;
  children: React.ReactNode;
}

const STROKE = { fill: "none", strokeLinecap: "round", strokeLinejoin: "round" } as const;
const EXTRAS = {
  electrodes: [-24, 24].map((y) => (
    <circle key={y} cy={y} r="13" fill="#22303c" stroke="#fff" strokeWidth="9" />
  )),
  straps: <path d="M0 -27V27" stroke="#f0a830" strokeWidth="26" {...STROKE} />,
  arrows: (
    <path
      d="M0 48V96M-18 78L0 98L18 78M0 -56V-104M-18 -86L0 -106L18 -86"
      stroke="#0d6361"
      strokeWidth="10"
      {...STROKE}
    />
  ),
};

export function ArmFigure({ side, pose, show }: Props) {
  const arm = armAt(pose);
  const upper = { from: arm.shoulder, to: arm.elbow };
  const fore = { from: arm.elbow, to: arm.wrist };
  const places = {
    electrodes: [
      { ...upper, share: 0.1 },
      { ...upper, share: 0.66 },
      { ...fore, share: 0.36 },
    ],
    straps: [
      { ...upper, share: 0.7 },
      { ...fore, share: 0.6 },
      { from: arm.wrist, to: arm.tip, share: 0.6 },
    ],
    arrows: [{ from: arm.wrist, to: arm.tip, share: 0.5 }],
  };
  const angles = JOINTS.map((joint) => `${joint} ${Math.round(pose[joint])}`).join(", ");
  return (
    <svg
      className="limb-figure"
      viewBox="-320 -510 640 640"
      overflow="visible"
      role="img"
      aria-label={`The ${side} arm from above${show ? `, with ${show}` : ""}: ${angles} degrees`}
    >
      <g transform={`scale(${side === "left" ? -1 : 1} 1) translate(-20 0)`}>
        {armStrokes(arm).map(([colour, width, path]) => (
          <path key={width} d={path} stroke={colour} strokeWidth={width} {...STROKE} />
        ))}
        <path
          d={HAND_PATH}
          fill={SKIN}
          transform={`translate(${arm.wrist}) rotate(${handTurnDeg(pose)})`}
        />
        {BODY.map(([fill, path]) => (
          <path key={path} d={path} fill={fill} />
        ))}
        {show &&
          places[show].map((place) => (
            <Place key={`${place.share} ${place.from === arm.wrist}`} {...place}>
              {EXTRAS[show]}
            </Place>
          ))}
      </g>
    </svg>
  );
}
