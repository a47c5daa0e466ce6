import { HandDrawing } from "../../games/HandFigure";
import type { Scene } from "../types";

const DARK = "#22303c";
const ARM = "M121 250C120 330 100 400 104 500Q151 530 198 500C202 400 182 330 181 250Z";

/** A forearm with the sensor below the elbow. */
export function Forearm({ side, worn }: Pick<Scene, "side" | "worn">) {
  return (
    <svg
      className="limb-figure"
      viewBox="-110 10 520 520"
      role="img"
      aria-label={`The sensor on the ${side} forearm, below the elbow`}
    >
      <g transform={side === "left" ? "matrix(-1 0 0 1 300 0)" : undefined}>
        <path d={ARM} fill="#e3ae8a" stroke="#a96f4d" strokeWidth="3" />
        <HandDrawing flexionDeg={[12]} bare />
        {worn === "electrodes" ? (
          [124, 178].flatMap((x) =>
            [405, 440].map((y) => (
              <g key={`${x} ${y}`}>
                <circle cx={x} cy={y} r="14" fill="#fff" stroke={DARK} strokeWidth="3" />
                <circle cx={x} cy={y} r="6" fill={DARK} />
              </g>
            )),
          )
        ) : (
          <>
            <rect x="100" y="412" width="102" height="28" rx="8" fill="#566673" />
            {[98, 126, 154, 182].map((x) => (
              <rect key={x} x={x} y="400" width="23" height="52" rx="7" fill={DARK} />
            ))}
            <circle cx="137.5" cy="438" r="4.5" fill="#6fd3ff" />
          </>
        )}
      </g>
    </svg>
  );
}
