import type { Frame } from "../../api/protocol.gen";
import { KneeFigure } from "../../games/KneeFigure";
import { pullOf, type Way } from "./view";

const WORKING = "#0aa396";
const MUSCLE = {
  extend: "M112 166Q138 152 170 170Q138 184 112 166Z",
  flex: "M112 190Q138 178 164 191Q138 203 112 190Z",
};
const ARROW = { extend: "M26 48H66M52 34L66 48L52 62", flex: "M66 48H26M40 34L26 48L40 62" };

interface Props {
  side: Frame["side"];
  angleDeg: number;
  way: Way | null;
}

/** The muscle that pulls this way glows, and an arrow by the shin shows the way. */
export function Effort({ side, angleDeg, way }: Props) {
  return (
    <KneeFigure {...{ side, angleDeg }}>
      {way && (
        <>
          <path d={MUSCLE[way]} fill={WORKING} />
          <path
            d={ARROW[way]}
            transform={`translate(170 180) rotate(${angleDeg - 90}) translate(8 0)`}
            fill="none"
            stroke={WORKING}
            strokeWidth="8"
            strokeLinecap="round"
            strokeLinejoin="round"
          />
        </>
      )}
    </KneeFigure>
  );
}

export function EffortNow({ frame }: { frame: Frame }) {
  return <Effort side={frame.side} angleDeg={frame.angles_deg.knee ?? 90} way={pullOf(frame)} />;
}

const SITES = [
  { name: "Front", at: [140, 163], label: [170, 118] },
  { name: "Back", at: [150, 196], label: [92, 238] },
  { name: "Calf", at: [157, 218], label: [232, 228] },
] as const;

export function Sites({ side }: Pick<Props, "side">) {
  const label = `Electrodes on the front and back of the ${side} thigh, and on the calf`;
  const flip = side === "left" ? -1 : 1;
  return (
    <KneeFigure angleDeg={90} {...{ side, label }}>
      {SITES.map(({ name, at: [x, y], label: [labelX, labelY] }) => (
        <g key={name}>
          <path d={`M${x} ${y}L${labelX} ${labelY}`} stroke="#0d6361" strokeWidth="2.5" />
          <circle cx={x} cy={y} r="6" fill="#22303c" stroke="#fff" strokeWidth="4" />
          <g transform={`translate(${labelX} ${labelY}) scale(${flip} 1)`}>
            <rect x="-33" y="-15" width="66" height="30" rx="15" fill="#0d6361" />
            <text y="6" textAnchor="middle" fontSize="18" fontWeight="700" fill="#fff">
              {name}
            </text>
          </g>
        </g>
      ))}
    </KneeFigure>
  );
}
