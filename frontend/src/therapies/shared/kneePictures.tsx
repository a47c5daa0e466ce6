import { KneeFigure } from "../../games/KneeFigure";
import type { Scene } from "../types";

type Props = Pick<Scene, "side" | "worn">;

const BAND = "#22303c";
const WORKING = "#0aa396"; // not red, which would look like pain
const LIGHT = "#6fd3ff";

function Electrode({ x, y }: { x: number; y: number }) {
  return (
    <>
      <circle cx={x} cy={y} r="8" fill="#fff" stroke={BAND} strokeWidth="2" />
      <circle cx={x} cy={y} r="3.5" fill={BAND} />
    </>
  );
}

function WornSensor({ worn }: Pick<Props, "worn">) {
  if (!worn) return null;
  if (worn === "electrodes") return [120, 138].map((x) => <Electrode key={x} x={x} y={168} />);
  return (
    <>
      <rect x="123" y="156" width="17" height="43" rx="5" fill={BAND} />
      <rect x="121" y="151" width="21" height="12" rx="4" fill={BAND} />
      <circle cx="131.5" cy="157" r="3" fill={LIGHT} />
    </>
  );
}

/** With `working`, the thigh muscle glows. */
export function Seated(props: Props & { angleDeg?: number; working?: boolean }) {
  const { side, worn, angleDeg = 90, working } = props;
  const label = `A seated person, with the ${side} thigh ${working ? "tight" : "relaxed"}`;
  return (
    <KneeFigure angleDeg={angleDeg} side={side} label={label}>
      {working && (
        <>
          <path d="M98 168Q132 148 170 170Q134 186 98 168Z" fill={WORKING} />
          <path
            d="M126 138L123 124M144 139L148 124M161 147L171 135"
            stroke={WORKING}
            strokeWidth="5"
            strokeLinecap="round"
          />
        </>
      )}
      <WornSensor worn={worn} />
    </KneeFigure>
  );
}

export function StrappedIn({ side, worn }: Props) {
  const straps = ["M58 144H107", "M153 162V197", "M152 222H184", "M158 250H181"];
  return (
    <KneeFigure angleDeg={90} side={side} label="Straps around the waist, the thigh and the shin">
      <WornSensor worn={worn} />
      <g fill="none" strokeLinecap="round" strokeLinejoin="round">
        <path d={straps.join("")} stroke="#f0a830" strokeWidth="11" />
        <path d="M80 146V182H170V254" stroke="#566673" strokeWidth="8" />
      </g>
      <circle cx="170" cy="182" r="11" fill="#e8edf0" stroke="#566673" strokeWidth="5" />
    </KneeFigure>
  );
}

/** As in a mirror, so that the left leg is on the left and needs no working out. */
export function BothLegs({ side, worn }: Props) {
  const electrodes = worn === "electrodes";
  const toward = side === "left" ? -1 : 1;
  return (
    <svg
      className="limb-figure"
      viewBox="-150 0 300 300"
      role="img"
      aria-label={`The sensor is on the front of the ${side} thigh, 20 centimetres above the knee`}
    >
      {[-1, 1].map((flip) => (
        <g key={flip} transform={`scale(${flip} 1)`}>
          <path
            d="M5 70H62Q62 125 51 162Q59 198 44 262H24Q12 200 19 164Q7 120 5 70Z"
            fill="#d9a07a"
          />
          <path
            d="M26 165Q35 175 44 165"
            fill="none"
            stroke="#b57c58"
            strokeWidth="3"
            strokeLinecap="round"
          />
          <path d="M-1 22H54L66 76Q35 86 3 80L-1 62Z" fill="#33496b" />
          <path d="M23 250H46L44 264H24Z" fill="#fff" />
          <path d="M22 261H46Q52 270 66 274Q73 277 72 286H20Z" fill="#2d4159" />
          <rect x="18" y="283" width="56" height="6" rx="3" fill="#d5dde0" />
        </g>
      ))}
      <path d="M-50 6Q0 0 50 6L56 30Q0 40 -56 30Z" fill="#2f9488" />
      <g transform={`scale(${toward} 1)`}>
        {electrodes ? (
          [99, 117, 164].map((y) => <Electrode key={y} x={34} y={y} />)
        ) : (
          <>
            <path d="M5 96Q34 102 63 96L61 117Q34 123 8 117Z" fill={BAND} />
            <rect x="24" y="95" width="20" height="29" rx="5" fill="#3d5163" />
            <circle cx="34" cy="109" r="5" fill={LIGHT} />
          </>
        )}
        <path d="M68 108H82M75 108V166M62 166H82" fill="none" stroke="#0d6361" strokeWidth="3" />
      </g>
      <g textAnchor="middle" fontWeight="700" fill="#0d6361">
        <text x={toward * 115} y="145" fontSize="23">
          20 cm
        </text>
        <text x={toward * 106} y="62" fontSize="30">
          {side === "left" ? "Left" : "Right"}
        </text>
      </g>
    </svg>
  );
}
