import type { Scene, StationParts } from "../types";
import { BothLegs, Seated, StrappedIn } from "./kneePictures";

const SEATED_DEG = 90;
const WELCOME_DEG = 50;
const RAISED_BY_DEG = 5;

const PLACING = {
  band: "On the front, on bare skin, about 20 cm above the knee.",
  electrodes:
    "On the front, on clean skin, about 20 cm above the knee, in line with the leg. The reference one goes on the kneecap.",
};

/** The station for a seated knee with a sensor on the thigh. Spread it, then add or replace. */
export function kneeParts({ side, frame, worn }: Scene, working = false) {
  const restDeg = Math.min(SEATED_DEG, frame?.limits[0]?.max_deg ?? SEATED_DEG);
  const angleDeg = frame
    ? (frame.angles_deg.knee ?? frame.traces.target_deg ?? restDeg)
    : WELCOME_DEG;
  return {
    limb: "leg",
    picture: <Seated {...{ side, worn, angleDeg, working }} />,
    raised: angleDeg < restDeg - RAISED_BY_DEG,
    sensor: {
      title: `${worn === "band" ? "Put the band" : "Stick the electrodes"} on your ${side} thigh`,
      text: PLACING[worn ?? "band"],
      picture: (
        <>
          <Seated {...{ side, worn }} />
          <BothLegs {...{ side, worn }} />
        </>
      ),
    },
    straps: {
      title: "Fasten the straps",
      text: "Sit well back. Close the straps at your waist, thigh and shin.",
      picture: <StrappedIn {...{ side, worn }} />,
    },
    cues: {
      get_ready: { title: "Get ready", text: "In a moment, tighten your thigh.", kind: "prepare" },
      effort: {
        title: "Tighten your thigh",
        text: "As hard as you can without pain. Keep breathing.",
        picture: <Seated {...{ side, worn }} working />,
      },
    },
  } satisfies StationParts;
}
