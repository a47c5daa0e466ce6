import type { ClinicParts } from "../types";

export default {
  guide: (keys) => (keys.includes("resistance") ? { label: "Limit", at: [1] } : undefined),
} satisfies ClinicParts;
