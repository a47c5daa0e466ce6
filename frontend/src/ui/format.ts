/** A value as it is shown: the unit `%` marks a fraction. */
export function displayValue(value: number, unit = ""): number {
  return unit === "%" ? Number((value * 100).toPrecision(12)) : value;
}

export function formatDuration(seconds: number): string {
  const whole = Math.round(seconds);
  const minutes = Math.floor(whole / 60);
  if (minutes === 0) return `${whole} s`;
  return whole % 60 === 0 ? `${minutes} min` : `${minutes} min ${whole % 60} s`;
}

/** A metric or trace with its unit, or a dash where it was not measured. */
export function formatQuantity(
  value: number | null | undefined,
  { unit = "", decimals = 0, states }: { unit?: string; decimals?: number; states?: string[] },
): string {
  if (value == null || !Number.isFinite(value)) return "–";
  if (states?.length) return states[Math.round(value)] ?? "–";
  if (unit === "s" && value >= 60) return formatDuration(value);
  const number = displayValue(value, unit)
    .toFixed(decimals)
    .replace(/^-(?=[0.]+$)/, "");
  return /^($|%|°)/.test(unit) ? number + unit : `${number} ${unit}`;
}
