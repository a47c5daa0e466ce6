import type { Metric } from "../api/protocol.gen";
import described from "../api/therapies.gen.json";

interface Therapy {
  title: string;
  metrics: Pick<Metric, "key" | "label" | "unit" | "decimals" | "headline">[];
}

const THERAPIES: Record<string, Therapy> = described;

export function findTherapy(name: string): Therapy {
  return THERAPIES[name] ?? { title: name, metrics: [] };
}
