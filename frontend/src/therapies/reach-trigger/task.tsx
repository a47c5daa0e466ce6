import type { TaskParts } from "../types";
import { ArmFigure } from "./ArmFigure";
import { createReachRenderer } from "./renderer";

export default {
  createRenderer: createReachRenderer,
  Figure: ({ frame }) => <ArmFigure side={frame.side} frame={frame} />,
} satisfies TaskParts;
