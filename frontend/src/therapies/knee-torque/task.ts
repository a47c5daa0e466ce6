import type { TaskParts } from "../types";
import { EffortNow } from "./pictures";
import { createTargetsRenderer } from "./renderer";

export default { createRenderer: createTargetsRenderer, Figure: EffortNow } satisfies TaskParts;
