import { createContext, use } from "react";
import type { TherapyView } from "../api/server.gen";

export const Therapies = createContext<TherapyView[]>([]);

/** Finds a therapy by name. One that the server does not know has nothing to show but its name. */
export function useFindTherapy(): (name: string) => TherapyView {
  const known = use(Therapies);
  return (name) =>
    known.find((therapy) => therapy.name === name) ?? {
      name,
      title: name,
      summary: "",
      settings_schema: {},
      metrics: [],
      traces: [],
    };
}
