import { formatQuantity } from "../../ui/format";
import { place, TARGETS } from "./targets";

const RADIUS = 66;
const LABEL_RADIUS = 96;

export interface Measure {
  label: string;
  unit?: string;
  decimals?: number;
}

interface Props {
  measure: Measure;
  values: (number | null)[];
  /** By default, the values. */
  texts?: string[];
}

/** A spoke for each direction. The longest reaches the rim, and a share's rim is 100%. */
export function Compass({
  measure,
  values,
  texts = values.map((value) => formatQuantity(value, measure)),
}: Props) {
  const rim = measure.unit === "%" ? 1 : Math.max(1e-9, ...values.map((v) => Math.abs(v ?? 0)));
  const spoken = TARGETS.map((name, target) => `${name} ${texts[target]}`).join(", ");
  return (
    <figure className="compass">
      <figcaption>{measure.label}</figcaption>
      <svg viewBox="-130 -116 260 232" role="img" aria-label={`${measure.label}: ${spoken}`}>
        <circle r={RADIUS} />
        <circle r={RADIUS / 2} />
        {TARGETS.map((name, target) => {
          const value = values[target] ?? 0;
          const length = (RADIUS * Math.abs(value)) / rim;
          const [x, y] = place(target, LABEL_RADIUS);
          const wedge = `M0 0L${place(target - 0.4, length)}A${length} ${length} 0 0 1 ${place(target + 0.4, length)}Z`;
          return (
            <g key={name}>
              <path d={wedge} className={value < 0 ? "negative" : undefined} />
              <text x={x} y={y - 3} className="direction">
                {name}
              </text>
              <text x={x} y={y + 12}>
                {texts[target]}
              </text>
            </g>
          );
        })}
      </svg>
    </figure>
  );
}
