import type { ClinicParts } from "../types";

export default {
  guide(keys, { settings: { activation_threshold, effort_ceiling } }) {
    if (!keys.includes("activation")) return undefined;
    const at = [activation_threshold, effort_ceiling].filter((level) => typeof level === "number");
    return { label: "Threshold and ceiling", at };
  },
} satisfies ClinicParts;
