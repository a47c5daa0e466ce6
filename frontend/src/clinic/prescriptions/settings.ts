import type { Exercise, TherapyView } from "../../api/server.gen";
import { displayValue, formatQuantity } from "../../ui/format";
import { sentence } from "../words";

export type Values = Record<string, unknown>;

/** One property of a therapy's JSON Schema. */
export interface Setting {
  key: string;
  type?: string;
  title: string;
  description?: string;
  default?: unknown;
  minimum?: number;
  maximum?: number;
  enum?: (string | number)[];
  "x-group"?: string;
  "x-unit"?: string;
  "x-step"?: number;
  "x-labels"?: Record<string, string>;
  "x-live"?: boolean;
}

export function settingsOf(therapy: Pick<TherapyView, "settings_schema">): Setting[] {
  const properties = (therapy.settings_schema.properties ?? {}) as Record<string, Partial<Setting>>;
  return Object.entries(properties).map(([key, rest]) => ({ key, title: sentence(key), ...rest }));
}

/** Every setting's value, with defaults for those that the exercise leaves out. */
export function valuesOf(therapy: TherapyView, exercise?: Exercise): Values {
  const defaults = settingsOf(therapy).map((setting) => [setting.key, setting.default]);
  return { ...Object.fromEntries(defaults), ...exercise?.settings };
}

export function groupsOf(settings: Setting[]): [string, Setting[]][] {
  const groupOf = (setting: Setting) => setting["x-group"] ?? "Settings";
  const names = [...new Set(settings.map(groupOf))].sort((a, b) => +isFolded(a) - +isFolded(b));
  return names.map((name) => [name, settings.filter((setting) => groupOf(setting) === name)]);
}

/** Seldom changed, so kept out of the way. */
export function isFolded(group: string | undefined): boolean {
  return group === "Spasm guard" || group === "Advanced";
}

export function isNumeric(setting: Setting): boolean {
  return !setting.enum && (setting.type === "number" || setting.type === "integer");
}

/** What was typed, in the stored unit. NaN where it is no number. */
export function storedValue(text: string, setting: Setting): number {
  const number = text.trim() === "" ? Number.NaN : Number(text);
  return setting["x-unit"] === "%" ? Number((number / 100).toPrecision(12)) : number;
}

export function formatSetting(setting: Setting, value: unknown): string {
  if (typeof value === "boolean") return value ? "On" : "Off";
  if (value === "") return "None";
  if (typeof value !== "number") return setting["x-labels"]?.[String(value)] ?? String(value);
  const unit = setting["x-unit"];
  const decimals = String(displayValue(value, unit)).split(".")[1]?.length ?? 0;
  return formatQuantity(value, { unit, decimals: Math.min(decimals, 3) });
}

/** The server checks bounds too, but words them as fractions where the form shows percentages. */
export function complaint(setting: Setting, value: unknown): string | undefined {
  if (!isNumeric(setting)) return undefined;
  const { minimum = -Infinity, maximum = Infinity } = setting;
  if (typeof value !== "number" || !Number.isFinite(value)) return "Enter a number";
  if (value < minimum) return `Enter at least ${formatSetting(setting, minimum)}`;
  if (value > maximum) return `Enter at most ${formatSetting(setting, maximum)}`;
  if (setting.type === "integer" && !Number.isInteger(value)) return "Enter a whole number";
  return undefined;
}

export function describeChanges(settings: Setting[], before: Values, after: Values): string[] {
  return settings
    .filter(({ key }) => !Object.is(before[key], after[key]))
    .map((setting) => {
      const [from, to] = [before, after].map((all) => formatSetting(setting, all[setting.key]));
      return `${setting.title}: ${from} → ${to}`;
    });
}

export function exerciseTitle(therapy: TherapyView, side: unknown): string {
  return `${therapy.title}, ${side} side`;
}
