import { byTherapy } from "../therapies/registry";
import type { ClinicParts } from "../therapies/types";

const PARTS = byTherapy(
  import.meta.glob<ClinicParts>("../therapies/*/clinic.{ts,tsx}", {
    eager: true,
    import: "default",
  }),
);

export function clinicParts(therapy: string): ClinicParts {
  return PARTS.get(therapy) ?? {};
}
