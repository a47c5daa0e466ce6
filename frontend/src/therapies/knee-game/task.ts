import { KneeNow } from "../shared/KneeNow";
import type { TaskParts } from "../types";
import { createBirdRenderer } from "./renderer";

export default { createRenderer: createBirdRenderer, Figure: KneeNow } satisfies TaskParts;
