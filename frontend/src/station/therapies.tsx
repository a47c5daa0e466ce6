import { Activity } from "lucide-react";
import type { Exercise, Frame, Metric, RunningSession, Status } from "../api/protocol.gen";
import described from "../api/therapies.gen.json";
import { byTherapy } from "../therapies/registry";
import type { Cue, Scene, StationParts, Worn } from "../therapies/types";
import { Emblem } from "./parts/pictures";

interface Described {
  title: string;
  summary: string;
  metrics: Metric[];
}

const DESCRIBED = new Map<string, Described>(
  Object.entries(described as Record<string, Described>),
);
const PARTS = byTherapy(
  import.meta.glob<(scene: Scene) => StationParts>("../therapies/*/station.{ts,tsx}", {
    eager: true,
    import: "default",
  }),
);

function defaultCues(limb: string): Record<string, Cue> {
  return {
    relax: { title: `Relax your ${limb}`, text: "Let it go heavy. Breathe slowly.", kind: "rest" },
    get_ready: { title: "Get ready", text: "In a moment, tighten your muscle.", kind: "prepare" },
    effort: { title: "Tighten your muscle", text: "As hard as you can without pain." },
    fitting: {
      title: "Learning how you move",
      text: "Have a rest. This takes a few seconds.",
      kind: "rest",
      meter: false,
    },
  };
}

/** A therapy's own parts over the defaults, which alone serve one that this page does not know. */
function resolve(name: string, scene: Scene) {
  const { title = name, summary = "", metrics = [] } = DESCRIBED.get(name) ?? {};
  const own = PARTS.get(name)?.(scene) ?? {};
  const limb = own.limb ?? "limb";
  const cue = scene.frame?.countdown?.cue ?? "relax";
  const cues = { ...defaultCues(limb), ...own.cues };
  const headlines = metrics.filter(({ headline }) => headline);
  const parts = {
    picture: <Emblem icon={Activity} />,
    // Where nothing says how the limb rests, take it that it may drop.
    raised: !PARTS.has(name),
    toRest: { button: `Lower my ${limb}`, title: `Lowering your ${limb} slowly` },
    sensor: { title: "Put the sensor on", text: "On bare skin, as your therapist showed you." },
    straps: { title: "Fasten the straps", text: "Sit well back. Close every strap." },
    waiting: { text: "Take your time.", button: "Continue" },
    spoken: `Points: ${scene.frame?.task?.score ?? 0}.`,
  } satisfies StationParts;
  return {
    ...parts,
    ...own,
    title,
    limb,
    worn: scene.worn,
    cue: cues[cue] ?? { title: cue.replaceAll("_", " "), text: "" },
    ready: { text: summary, tips: [], button: "Play", ...own.ready },
    metrics: own.summary
      ? Object.entries(own.summary).flatMap(([key, label]) =>
          metrics.filter((metric) => metric.key === key).map((metric) => ({ ...metric, label })),
        )
      : headlines,
  };
}

export type Therapy = ReturnType<typeof resolve>;

function wornIn({ sensor }: RunningSession): Worn {
  return sensor.channels.length > 3 || /^Myo\b/.test(sensor.name) ? "band" : "electrodes";
}

/** An exercise that is not running. */
export function plannedTherapy({ therapy, settings }: Exercise): Therapy {
  const side = settings.side === "left" ? "left" : "right";
  return resolve(therapy, { side, settings, frame: null, worn: null });
}

export function runningTherapy({ prescription, session }: Status, frame: Frame): Therapy {
  const planned = prescription?.exercises[frame.exercise];
  const therapy = resolve(frame.therapy, {
    side: frame.side,
    settings: planned?.therapy === frame.therapy ? planned.settings : {},
    frame,
    worn: session && wornIn(session),
  });
  // A stop holds the limb in the air, and it drops if the straps are undone.
  const held = session?.actuator.kind !== "none" && Boolean(frame.traces.stopped);
  return { ...therapy, raised: held && therapy.raised };
}

/** What every screen of a session is given. */
export interface Showing {
  frame: Frame;
  therapy: Therapy;
}
