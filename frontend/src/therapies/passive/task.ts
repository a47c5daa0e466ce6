import type { TaskParts } from "../types";
import { Figure } from "./Figure";
import { createSunriseRenderer } from "./renderer";

export default { createRenderer: createSunriseRenderer, Figure } satisfies TaskParts;
