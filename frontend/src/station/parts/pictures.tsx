import type { LucideIcon } from "lucide-react";
import type { Tone } from "../../ui";

export function Emblem({ icon: Icon, tone = "primary" }: { icon: LucideIcon; tone?: Tone }) {
  return (
    <div className={`emblem tone-${tone}`}>
      <Icon aria-hidden="true" strokeWidth={1.6} />
    </div>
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
