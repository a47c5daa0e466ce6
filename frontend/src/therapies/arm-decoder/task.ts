import type { TaskParts } from "../types";
import { createPoseRenderer } from "./renderer";

export default { createRenderer: createPoseRenderer } satisfies TaskParts;
