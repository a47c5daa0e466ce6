import type { ReactNode } from "react";
import type { Frame } from "../api/protocol.gen";

const SKIN = "#e3ae8a";
const LIGHT_SKIN = "#edc0a0";
const OUTLINE = "#a96f4d";
const NAIL = "#f8e0d2";

type Point = readonly [x: number, y: number];

/** Knuckle, splay when open, length and width, from the index to the little finger. */
const FINGERS = [
  { at: [185, 139], splayDeg: 11, length: 94, width: 25 },
  { at: [159, 132], splayDeg: 0, length: 104, width: 26 },
  { at: [133, 136], splayDeg: -10, length: 96, width: 25 },
  { at: [110, 148], splayDeg: -23, length: 74, width: 22 },
] as const;
/** Each bone's share of the finger, and its bend from the palm's plane for a degree of flexion. */
const BONES = [
  [0.44, 0.95],
  [0.31, 2.15],
  [0.25, 2.75],
] as const;
const PALM =
  "M99 148Q112 124 159 119Q192 121 198 138C200 160 200 172 208 190C214 214 196 236 181 250V280H121V250C104 232 95 196 99 148Z";

const radians = (deg: number) => (deg * Math.PI) / 180;
const line = (points: readonly Point[]) =>
  `M${points.map(([x, y]) => `${x.toFixed(1)} ${y.toFixed(1)}`).join("L")}`;

/** Seen from the palm and a little from the thumb's side, so a bending finger also leans. */
function fingerJoints(finger: (typeof FINGERS)[number], flexionDeg: number): Point[] {
  const splay = radians(finger.splayDeg * Math.max(1 - flexionDeg / 55, -0.2));
  let [x, y]: Point = finger.at;
  const joints: Point[] = [[x, y]];
  for (const [share, gain] of BONES) {
    const bend = radians(Math.min(flexionDeg * gain, 195));
    const along = finger.length * share * Math.cos(bend);
    const toward = finger.length * share * Math.sin(bend);
    x += along * Math.sin(splay) + 0.1 * toward;
    y += 0.12 * toward - along * Math.cos(splay);
    joints.push([x, y]);
  }
  return joints;
}

function thumbJoints(flexionDeg: number): Point[] {
  const share = Math.min(flexionDeg / 60, 1.15);
  let [x, y]: Point = [180, 224];
  const joints: Point[] = [[x, y]];
  for (const [length, openDeg, swingDeg] of [
    [42, 52, 22],
    [32, 48, 88],
    [25, 50, 132],
  ] as const) {
    const heading = radians(openDeg - share * swingDeg);
    x += length * Math.sin(heading);
    y -= length * Math.cos(heading);
    joints.push([x, y]);
  }
  return joints;
}

function Stroke({ points, width, fill }: { points: Point[]; width: number; fill: string }) {
  return <path d={line(points)} stroke={fill} strokeWidth={width} />;
}

/** The last two bones, whose outline shows as they come in front of the hand. */
function Tip({ joints, width, curl }: { joints: Point[]; width: number; curl: number }) {
  const points = joints.slice(1);
  const [[x0, y0], [x1, y1]] = joints.slice(-2) as [Point, Point];
  const nail: Point[] = [
    [x1 + 0.12 * (x0 - x1), y1 + 0.12 * (y0 - y1)],
    [x1 - 0.06 * (x0 - x1), y1 - 0.06 * (y0 - y1)],
  ];
  const ramp = (from: number, to: number) => Math.min(Math.max((curl - from) / (to - from), 0), 1);
  return (
    <>
      <g opacity={ramp(0.25, 0.5)}>
        <Stroke points={points} width={width + 3} fill={OUTLINE} />
        <Stroke points={points} width={width - 1} fill={LIGHT_SKIN} />
      </g>
      <g opacity={ramp(0.6, 0.8)}>
        <Stroke points={nail} width={0.52 * width} fill={NAIL} />
      </g>
    </>
  );
}

interface Props {
  /** From the thumb to the little finger. 0 is open, and about 65 looks like a fist. */
  flexionDeg: readonly number[];
  side: Frame["side"];
  /** Replaces the spoken description of the angle. */
  label?: string;
  sleeve?: string;
  /** Held in the hand, between palm and fingers. The palm's middle is at (150, 175). */
  children?: ReactNode;
}

/** A hand with its palm toward the viewer, as its owner sees it. */
export function HandFigure({ flexionDeg, side, label, sleeve = "#2f9488", children }: Props) {
  const [thumbDeg = 0, ...fingersDeg] = flexionDeg.map((deg) => Math.max(deg, 0));
  const digits = [
    ...FINGERS.map((finger, n) => ({
      joints: fingerJoints(finger, fingersDeg[n] ?? 0),
      width: finger.width,
      curl: (fingersDeg[n] ?? 0) / 70,
    })),
    { joints: thumbJoints(thumbDeg), width: 28, curl: thumbDeg / 60 },
  ];
  const meanDeg = flexionDeg.reduce((sum, deg) => sum + deg, 0) / flexionDeg.length;
  const silhouette = (fill: string, margin: number) => (
    <>
      <path d={PALM} fill={fill} stroke={fill} strokeWidth={margin} />
      {digits.map(({ joints, width }) => (
        <Stroke key={joints[0]?.[0]} points={joints} width={width - 1 + margin} fill={fill} />
      ))}
    </>
  );
  return (
    <svg
      className="hand-figure"
      viewBox="0 0 300 300"
      role="img"
      aria-label={label ?? `The ${side} hand, fingers bent ${Math.round(meanDeg)} degrees`}
    >
      <g
        transform={side === "left" ? "matrix(-1 0 0 1 300 0)" : undefined}
        fill="none"
        strokeLinecap="round"
        strokeLinejoin="round"
      >
        {silhouette(OUTLINE, 4)}
        {silhouette(SKIN, 0)}
        <g stroke={OUTLINE} strokeWidth="2" opacity="0.45">
          <path d="M106 176Q140 174 168 156M192 172Q160 176 132 198M186 180Q154 198 156 238" />
        </g>
        <rect x="112" y="262" width="78" height="36" rx="9" fill={sleeve} />
        <path d="M114 273H188" stroke="#fff" strokeWidth="2" opacity="0.35" />
        {children}
        {digits.map((digit) => (
          <Tip key={digit.joints[0]?.[0]} {...digit} />
        ))}
      </g>
    </svg>
  );
}
