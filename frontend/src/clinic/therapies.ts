import { createContext, use } from "react";
import type { Quantity, TherapyView } from "../api/server.gen";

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
      figures: [],
      needs_sensor: true,
    };
}

/** With the unit `sensor` replaced by the EMG's own. */
export function inSensorUnit<Q extends Pick<Quantity, "unit">>(quantity: Q, sensorUnit: string): Q {
  return quantity.unit === "sensor" ? { ...quantity, unit: sensorUnit } : quantity;
}

export function forSensor(therapy: TherapyView, unit: string): TherapyView {
  const resolve = <Q extends Quantity>(all: Q[]) => all.map((one) => inSensorUnit(one, unit));
  const { metrics, traces, figures } = therapy;
  return {
    ...therapy,
    metrics: resolve(metrics),
    traces: resolve(traces),
    figures: resolve(figures),
  };
}

/** Names a plan's therapies, in order. */
export function useTherapyTitles(names: string[]): string {
  const findTherapy = useFindTherapy();
  return names.map((name) => findTherapy(name).title).join(", ");
}
