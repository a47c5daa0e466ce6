import type { Frame } from "../api/protocol.gen";
import "./games.css";
import { BARE, handMarks } from "./handShape";

interface Props {
  /** From the thumb to the little finger; one value bends all. 0 is open, and 65 a fist. */
  flexionDeg: readonly number[];
  side: Frame["side"];
  /** Replaces the spoken description of the angle. */
  label?: string;
}

/** The drawing alone, for use inside another SVG. */
export function HandDrawing({ flexionDeg, bare }: Pick<Props, "flexionDeg"> & { bare?: boolean }) {
  const { behind, front } = handMarks(flexionDeg, bare ? BARE : undefined);
  return (
    <g strokeLinecap="round" strokeLinejoin="round">
      {[...behind, ...front].map(({ id, d, colour, width, filled, opacity }) => (
        <path
          key={id}
          {...{ d, opacity }}
          stroke={colour}
          strokeWidth={width}
          fill={filled ? colour : "none"}
        />
      ))}
    </g>
  );
}

/** A hand with its palm toward the viewer, as its owner sees it. */
export function HandFigure({ flexionDeg, side, label }: Props) {
  const meanDeg = flexionDeg.reduce((sum, deg) => sum + deg, 0) / flexionDeg.length;
  return (
    <svg
      className="limb-figure"
      viewBox="0 0 300 300"
      role="img"
      aria-label={label ?? `The ${side} hand, fingers bent ${Math.round(meanDeg)} degrees`}
    >
      <g transform={side === "left" ? "matrix(-1 0 0 1 300 0)" : undefined}>
        <HandDrawing flexionDeg={flexionDeg} />
      </g>
    </svg>
  );
}
