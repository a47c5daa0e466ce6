import type { LucideIcon } from "lucide-react";
import type { Frame } from "../../api/protocol.gen";
import { KneeFigure } from "../../games/KneeFigure";
import type { Tone } from "../../ui";

type Side = Frame["side"];

const BAND = "#22303c";
const LIGHT = "#6fd3ff";

export function Emblem({ icon: Icon, tone = "primary" }: { icon: LucideIcon; tone?: Tone }) {
  return (
    <div className={`emblem tone-${tone}`}>
      <Icon aria-hidden="true" strokeWidth={1.6} />
    </div>
  );
}

function Band() {
  return (
    <>
      <rect x="123" y="156" width="17" height="43" rx="5" fill={BAND} />
      <rect x="121" y="151" width="21" height="12" rx="4" fill={BAND} />
      <circle cx="131.5" cy="157" r="3" fill={LIGHT} />
    </>
  );
}

/** With `working`, the thigh muscle glows. */
export function Seated(props: { side: Side; angleDeg?: number; working?: boolean }) {
  const { side, angleDeg = 90, working } = props;
  const label = `A seated person with the band on the ${working ? "tight " : ""}${side} thigh`;
  return (
    <KneeFigure angleDeg={angleDeg} side={side} label={label}>
      {working && (
        <>
          <path d="M98 168Q132 148 170 170Q134 186 98 168Z" fill="#e8552d" />
          <path
            d="M126 138L123 124M144 139L148 124M161 147L171 135"
            stroke="#e8552d"
            strokeWidth="5"
            strokeLinecap="round"
          />
        </>
      )}
      <Band />
    </KneeFigure>
  );
}

export function StrappedIn({ side }: { side: Side }) {
  const straps = ["M58 144H107", "M153 162V197", "M152 222H184", "M158 250H181"];
  return (
    <KneeFigure angleDeg={90} side={side} label="Straps around the waist, the thigh and the shin">
      <Band />
      <g fill="none" strokeLinecap="round" strokeLinejoin="round">
        <path d={straps.join("")} stroke="#f0a830" strokeWidth="11" />
        <path d="M80 146V182H170V254" stroke="#566673" strokeWidth="8" />
      </g>
      <circle cx="170" cy="182" r="11" fill="#e8edf0" stroke="#566673" strokeWidth="5" />
    </KneeFigure>
  );
}

/** The patient's own view, looking down, so that left and right need no working out. */
export function Lap({ side }: { side: Side }) {
  const toward = side === "left" ? -1 : 1;
  const leg = (
    <>
      <path d="M17 84Q12 30 38 26Q62 30 57 84Z" fill="#2d4159" />
      <path d="M3 250L10 96a28 30 0 0 1 56 0Q80 170 78 250Z" fill="#d9a07a" />
      <path d="M26 96Q38 84 50 96" fill="none" stroke="#b57c58" strokeWidth="3" />
      <path d="M0 226L3 208Q40 200 80 208L82 290H0Z" fill="#33496b" />
    </>
  );
  return (
    <svg
      className="knee-figure"
      viewBox="-150 0 300 300"
      role="img"
      aria-label={`Looking down at your legs: the band is on the ${side} thigh, 20 centimetres above the knee`}
    >
      <g transform={`scale(${-toward} 1)`} opacity="0.35">
        {leg}
      </g>
      <g transform={`scale(${toward} 1)`}>
        {leg}
        <path d="M3 162Q40 152 78 162L80 188Q40 178 2 188Z" fill={BAND} />
        <rect x="29" y="152" width="23" height="36" rx="6" fill="#3d5163" />
        <circle cx="40.5" cy="170" r="5" fill={LIGHT} />
        <path d="M76 88H94M87 88V172M84 172H94" fill="none" stroke="#0d6361" strokeWidth="3" />
      </g>
      <g textAnchor="middle" fontWeight="700" fontSize="19" fill="#0d6361">
        <text x={toward * 120} y="137">
          20 cm
        </text>
        <text x={toward * 41} y="256" fill="#fff" fontSize="22">
          {side === "left" ? "Left" : "Right"}
        </text>
      </g>
    </svg>
  );
}

/** `strain` runs from 0, a smile, to 1, a frown. */
export function Face({ strain }: { strain: number }) {
  const brow = 5 * Math.max(0, strain - 0.3);
  return (
    <svg className="face" viewBox="0 0 48 48" aria-hidden="true">
      <circle cx="24" cy="24" r="23" fill={`hsl(${130 - 120 * strain ** 0.7} 68% 76%)`} />
      <g fill="none" stroke="#1b2a2f" strokeWidth="2.2" strokeLinecap="round">
        <path d="M17 20v2M31 20v2" strokeWidth="3.6" />
        <path d={`M15 ${30 + 5 * strain}q9 ${11 - 22 * strain} 18 0`} />
        {brow > 0 && <path d={`M12 16l7 ${-brow}M36 16l-7 ${-brow}`} strokeWidth="1.6" />}
      </g>
    </svg>
  );
}
