import type { ReactNode } from "react";
import type { Frame } from "../api/protocol.gen";
import "./games.css";

const SKIN = "#d9a07a";
const FAR_SKIN = "#bf8763";
const WOOD = "#c2a27f";

/** Drawn hanging from the knee, which is at (170, 180). */
function Shank({ angleDeg, skin, shoe }: { angleDeg: number; skin: string; shoe: string }) {
  return (
    <g transform={`translate(170 180) rotate(${angleDeg - 90})`}>
      <path d="M-15 0a15 15 0 0 1 30 0C14 28 10 52 8 80H-8C-10 58 -21 36 -15 0Z" fill={skin} />
      <path d="M-9 68H9V80H-9Z" fill="#fff" />
      <path d="M-11 77H9Q16 84 28 86Q37 88 37 95H-12Q-14 85 -11 77Z" fill={shoe} />
      <rect x="-13" y="93" width="51" height="5" rx="2.5" fill="#d5dde0" />
    </g>
  );
}

interface Props {
  /** Knee flexion: 90 is seated and 0 is straight. */
  angleDeg: number;
  targetDeg?: number | undefined;
  side: Frame["side"];
  /** Replaces the spoken description of the angle. */
  label?: string;
  /** Drawn on top, in the figure's units: the thigh runs from (85, 178) to (170, 180). */
  children?: ReactNode;
}

/** A seated person, seen from the side that trains. */
export function KneeFigure({ angleDeg, targetDeg, side, label, children }: Props) {
  return (
    <svg
      className="limb-figure"
      viewBox="0 0 300 300"
      role="img"
      aria-label={label ?? `The ${side} knee, bent ${Math.round(angleDeg)} degrees`}
    >
      <g transform={side === "left" ? "matrix(-1 0 0 1 300 0)" : undefined}>
        <ellipse cx="135" cy="285" rx="112" ry="7" fill="#17323b" opacity="0.08" />
        <g fill="none" stroke={WOOD} strokeWidth="9" strokeLinecap="round" strokeLinejoin="round">
          <path d="M44 96L55 204L47 281M131 206L136 281" />
          <path d="M52 248H133" strokeWidth="5" />
        </g>
        <rect x="48" y="196" width="100" height="13" rx="6" fill="#a5825e" />

        <g transform="translate(11 0)">
          <path d="M100 180H170" stroke={FAR_SKIN} strokeWidth="30" />
          <Shank angleDeg={90} skin={FAR_SKIN} shoe="#6b7c8a" />
        </g>
        {targetDeg !== undefined && (
          <g opacity="0.3">
            <Shank angleDeg={targetDeg} skin="#0f766e" shoe="#0f766e" />
          </g>
        )}
        <Shank angleDeg={angleDeg} skin={SKIN} shoe="#2d4159" />
        <path d="M90 158Q135 158 170 165a15 15 0 0 1 0 30Q130 198 90 197Z" fill={SKIN} />
        <path d="M61 154L114 156L112 198H80Q58 197 61 154Z" fill="#33496b" />

        <path d="M83 62V84" stroke={FAR_SKIN} strokeWidth="16" />
        <path
          d="M72 79Q84 84 94 80C110 94 107 130 106 158Q82 167 59 161C54 124 54 92 72 79Z"
          fill="#2f9488"
        />
        <circle cx="86" cy="48" r="22" fill={SKIN} />
        <path d="M106 44L112 53L105 56Z" fill={SKIN} />
        <path
          d="M106 37C102 17 62 17 61 45Q62 59 70 64L79 51Q88 46 89 36Q98 40 106 37Z"
          fill="#aab3ba"
        />
        <circle cx="80" cy="51" r="4.5" fill={FAR_SKIN} />
        <circle cx="99" cy="46" r="2" fill="#23303a" />
        <g fill="none" strokeLinecap="round" strokeLinejoin="round">
          <path d="M96 59Q100 62 104 60" stroke="#8a4b36" strokeWidth="1.8" />
          <path d="M79 104L80 137L107 150" stroke={SKIN} strokeWidth="14" />
          <path d="M79 98V116" stroke="#237a70" strokeWidth="21" />
        </g>
        {children}
      </g>
    </svg>
  );
}
