import type { Frame } from "../../api/protocol.gen";
import { place, TARGETS } from "./targets";

const LINK = 78;
const SHOULDER = { x: 136, y: 186 };
const CENTRE_Y = SHOULDER.y - Math.SQRT2 * LINK;
const SHIRT = "#3f8f8b";
const SKIN = "#dba784";
const DARK = "#22303c";

interface Props {
  side: Frame["side"];
  frame: Frame | null;
  sensor?: boolean;
  straps?: boolean;
}

function linkFrom(start: { x: number; y: number }, degrees: number) {
  const angle = (degrees * Math.PI) / 180;
  return { x: start.x + LINK * Math.cos(angle), y: start.y - LINK * Math.sin(angle) };
}

/** The patient from above, with the arm on the table as it is now. */
export function ArmFigure({ side, frame, sensor, straps }: Props) {
  const { reach_shoulder = 45, reach_elbow = 90 } = frame?.angles_deg ?? {};
  const elbow = linkFrom(SHOULDER, reach_shoulder);
  const hand = linkFrom(elbow, reach_shoulder + reach_elbow);
  const upperArm = `translate(${SHOULDER.x} ${SHOULDER.y}) rotate(${-reach_shoulder})`;
  const forearm = `translate(${elbow.x} ${elbow.y}) rotate(${-reach_shoulder - reach_elbow})`;
  const label = `A person seen from above, with the ${side} arm on a table`;
  return (
    <svg className="limb-figure" viewBox="0 0 240 240" role="img" aria-label={label}>
      <g transform={side === "left" ? "matrix(-1 0 0 1 240 0)" : undefined}>
        <rect x="12" y="16" width="216" height="146" rx="16" fill="#ecdfc6" />
        {TARGETS.map((name, target) => {
          const [x, y] = place(target, 31);
          return <circle key={name} cx={SHOULDER.x + x} cy={CENTRE_Y + y} r="5" fill="#7dbb88" />;
        })}
        <path d="M62 190L46 150" stroke={SHIRT} strokeWidth="24" strokeLinecap="round" />
        <path d="M46 148L58 112" stroke={SKIN} strokeWidth="17" strokeLinecap="round" />
        <circle cx="60" cy="106" r="11" fill={SKIN} />
        <g transform={forearm}>
          <rect x="-9" y="-9" width={LINK + 9} height="18" rx="9" fill={SKIN} />
          {straps &&
            [16, 48].map((x) => (
              <rect key={x} x={x} y="-12" width="11" height="24" rx="3" fill={DARK} />
            ))}
        </g>
        <circle cx={hand.x} cy={hand.y} r="12" fill={SKIN} />
        <g transform={upperArm}>
          <rect x="0" y="-11" width={LINK + 10} height="22" rx="11" fill={SKIN} />
          <rect x="-13" y="-13" width="46" height="26" rx="12" fill={SHIRT} />
          {sensor && (
            <>
              <rect x="41" y="-14" width="15" height="28" rx="4" fill={DARK} />
              <circle cx="48.5" r="3" fill="#6fd3ff" />
            </>
          )}
        </g>
        <ellipse cx="99" cy="192" rx="51" ry="22" fill={SHIRT} />
        <ellipse cx="99" cy="168" rx="4" ry="6" fill={SKIN} />
        <circle cx="99" cy="187" r="21" fill={SKIN} />
        <ellipse cx="99" cy="191" rx="21" ry="20" fill="#6b625c" />
      </g>
    </svg>
  );
}
