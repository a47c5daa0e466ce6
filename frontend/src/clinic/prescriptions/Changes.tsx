import type { Prescription } from "../../api/server.gen";
import { useFindTherapy } from "../therapies";
import { SAFEGUARDS, safeguardsOf } from "./safeguards";
import { describeChanges, exerciseTitle, settingsOf, valuesOf } from "./settings";

/** What one version changed from another. */
export function Changes({ before, after }: { before?: Prescription; after: Prescription }) {
  const findTherapy = useFindTherapy();
  if (!before) return null;
  const changes = after.exercises.flatMap((exercise, index) => {
    const therapy = findTherapy(exercise.therapy);
    const values = valuesOf(therapy, exercise);
    const old = before.exercises[index];
    const prefix = after.exercises.length > 1 ? `Exercise ${index + 1} · ` : "";
    const lines =
      old?.therapy === exercise.therapy
        ? describeChanges(settingsOf(therapy), valuesOf(therapy, old), values)
        : [`New: ${exerciseTitle(therapy, values.side)}`];
    return lines.map((line) => prefix + line);
  });
  if (before.exercises.length > after.exercises.length) changes.push("Fewer exercises");
  changes.push(...describeChanges(SAFEGUARDS, safeguardsOf(before), safeguardsOf(after)));
  if (before.instructions !== after.instructions) changes.push("New instructions");
  return (
    <ul className="changes">
      {changes.map((change) => (
        <li key={change}>{change}</li>
      ))}
    </ul>
  );
}
