export const TARGETS = ["N", "NE", "E", "SE", "S", "SW", "W", "NW"];

/** A target's place on a screen, where y points down, at `radius` from the centre. */
export function place(target: number, radius: number): [x: number, y: number] {
  const angle = (2 * Math.PI * target) / TARGETS.length;
  return [radius * Math.sin(angle), -radius * Math.cos(angle)];
}
