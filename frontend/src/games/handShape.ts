const SKIN = "#e3ae8a";
const LIGHT_SKIN = "#edc0a0";
const OUTLINE = "#a96f4d";
const NAIL = "#f8e0d2";
const SLEEVE = "#2f9488";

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
const CREASES = "M106 176Q140 174 168 156M192 172Q160 176 132 198M186 180Q154 198 156 238";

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

/** One path of the drawing, in a square of 300 units. Lines have round ends and corners. */
export interface Mark {
  id: string;
  d: string;
  colour: string;
  width: number;
  filled?: boolean;
  opacity?: number;
}

const CUFF: Mark = {
  id: "cuff",
  d: "M121 271H181V289H121Z",
  colour: SLEEVE,
  width: 18,
  filled: true,
};
/** In place of the cuff, hides the edge where the hand meets a bare arm. */
export const BARE: Mark = { ...CUFF, d: "M121 272H181L182 286H120Z", colour: SKIN, width: 0.5 };

/** The last two bones, whose outline and nail show as they come in front of the hand. */
function tip(id: string, joints: Point[], width: number, curl: number): Mark[] {
  const d = line(joints.slice(1));
  const [[x0, y0], [x1, y1]] = joints.slice(-2) as [Point, Point];
  const nail = line([0.12, -0.06].map((back) => [x1 + back * (x0 - x1), y1 + back * (y0 - y1)]));
  const ramp = (from: number, to: number) => Math.min(Math.max((curl - from) / (to - from), 0), 1);
  return [
    { id: `${id} edge`, d, colour: OUTLINE, width: width + 3, opacity: ramp(0.3, 0.55) },
    { id: `${id} tip`, d, colour: LIGHT_SKIN, width: width - 1, opacity: ramp(0.15, 0.3) },
    { id: `${id} nail`, d: nail, colour: NAIL, width: 0.52 * width, opacity: ramp(0.6, 0.8) },
  ];
}

/** A right hand, palm toward the viewer. What it holds goes between `behind` and `front`. */
export function handMarks(flexionDeg: readonly number[], cuff = CUFF) {
  const [thumbDeg = 0, ...fingersDeg] = flexionDeg.map((deg) => Math.max(deg, 0));
  const digits = [
    ...FINGERS.map((finger, n) => {
      const deg = fingersDeg[n] ?? thumbDeg;
      return { joints: fingerJoints(finger, deg), width: finger.width, curl: deg / 70 };
    }),
    { joints: thumbJoints(thumbDeg), width: 28, curl: thumbDeg / 60 },
  ];
  const silhouette = (colour: string, margin: number): Mark[] => [
    { id: colour, d: PALM, colour, width: margin, filled: true },
    ...digits.map(({ joints, width }, n) => ({
      id: `${colour} ${n}`,
      d: line(joints),
      colour,
      width: width - 1 + margin,
    })),
  ];
  return {
    behind: [
      ...silhouette(OUTLINE, 4.5),
      ...silhouette(SKIN, 0.5),
      { id: "creases", d: CREASES, colour: OUTLINE, width: 2, opacity: 0.45 },
      cuff,
    ],
    front: digits.flatMap(({ joints, width, curl }, n) => tip(`${n}`, joints, width, curl)),
  };
}
