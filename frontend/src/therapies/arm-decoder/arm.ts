/** A person seen from above, facing up, with the right shoulder at the origin. Mirror for the left. */

export const JOINTS = ["shoulder", "elbow", "wrist"] as const;
export type Joint = (typeof JOINTS)[number];
export type Pose = Record<Joint, number>;
export type Point = readonly [x: number, y: number];
export type Arm = Record<Joint | "tip", Point>;

/** Also stands in for a joint that is not trained. */
export const EASY_POSE: Pose = { shoulder: 60, elbow: 60, wrist: 0 };
export const SKIN = "#d9a07a";
export const SHIRT = "#2f9488";

// The simulated patient aims by these lengths too: see players/arm_decoder.py.
const UPPER_ARM = 202;
const FOREARM = 187;
const HAND = 84;

/** Filled paths, from the bottom up. */
export const BODY: [fill: string, path: string][] = [
  [SHIRT, "M-250 -36Q-125 -62 0 -36A36 36 0 0 1 0 40Q-125 84 -250 40A36 36 0 0 1 -250 -36Z"],
  [SKIN, "M-137 -58Q-125 -86 -113 -58ZM-186 -6a9 14 0 1 0 0.1 0M-64 -6a9 14 0 1 0 0.1 0"],
  [SKIN, "M-125 -66a56 64 0 1 0 0.1 0"],
  ["#4a3b35", "M-179 -22Q-125 -72 -71 -22Q-54 70 -125 76Q-196 70 -179 -22Z"],
];

/** From the wrist along x, with the thumb toward the body. */
export const HAND_PATH =
  "M-4 -17Q10 -21 18 -26L38 -42Q50 -44 48 -33L38 -21L72 -19Q88 -14 86 -3Q88 10 76 16L40 23Q14 25 -4 17Z";

export function poseOf(angles: Partial<Record<string, number>>): Pose {
  return { ...EASY_POSE, ...angles };
}

export function armAt({ shoulder, elbow, wrist }: Pose): Arm {
  const along = ([x, y]: Point, length: number, degrees: number): Point => {
    const radians = (degrees * Math.PI) / 180;
    return [x + length * Math.cos(radians), y - length * Math.sin(radians)];
  };
  const atElbow = along([0, 0], UPPER_ARM, shoulder);
  const atWrist = along(atElbow, FOREARM, shoulder + elbow);
  const tip = along(atWrist, HAND, shoulder + elbow + wrist);
  return { shoulder: [0, 0], elbow: atElbow, wrist: atWrist, tip };
}

export const handTurnDeg = (pose: Pose) => -(pose.shoulder + pose.elbow + pose.wrist);

/** Strokes from the bottom up: the forearm, the upper arm and its sleeve. */
export function armStrokes({ elbow, wrist }: Arm): [colour: string, width: number, path: string][] {
  return [
    [SKIN, 42, `M${elbow}L${wrist}`],
    [SKIN, 54, `M0 0L${elbow}`],
    [SHIRT, 70, `M0 0L${elbow.map((value) => value * 0.35)}`],
  ];
}
