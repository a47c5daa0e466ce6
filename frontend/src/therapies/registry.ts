import { createPlainRenderer } from "./shared/plain";
import type { TaskParts } from "./types";

/** Keys the files of a glob by their folder. Each site globs only its own. */
export function byTherapy<Parts>(files: Record<string, Parts>): Map<string | undefined, Parts> {
  return new Map(Object.entries(files).map(([path, parts]) => [path.split("/").at(-2), parts]));
}

const TASKS = byTherapy(
  import.meta.glob<TaskParts>("./*/task.{ts,tsx}", { eager: true, import: "default" }),
);

/** A newer agent may run a therapy that this page does not know. */
export function taskParts(therapy: string): TaskParts {
  return TASKS.get(therapy) ?? { createRenderer: createPlainRenderer };
}
