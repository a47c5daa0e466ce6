import { Activity, Cpu, FlaskConical, History, Radio } from "lucide-react";
import { Link } from "react-router";
import type { AnswerView, SessionSummary } from "../../api/server.gen";
import { Badge, buttonClass, type Tone } from "../../ui";
import { sentence } from "../words";

const SOURCE_ICONS = { device: Cpu, simulated: FlaskConical, replayed: History };
export const HIGH_PAIN = 5;

export function SourceBadge({ source }: Pick<SessionSummary, "source">) {
  const Icon = SOURCE_ICONS[source];
  return (
    <Badge>
      <Icon />
      {sentence(source)}
    </Badge>
  );
}

export function StatusBadge({ status }: Pick<SessionSummary, "status">) {
  if (status !== "live") {
    return <Badge tone={status === "completed" ? "good" : "attention"}>{sentence(status)}</Badge>;
  }
  return (
    <Badge tone="primary">
      <Activity />
      Training now
    </Badge>
  );
}

const ANSWERS: Record<AnswerView["status"], [Tone, string]> = {
  pending: ["neutral", "Sent, not yet confirmed"],
  applied: ["good", "Applied"],
  awaiting_patient: ["attention", "Waiting for the patient's OK"],
  refused: ["attention", "Refused"],
};

export function AnswerBadge({ status }: Pick<AnswerView, "status">) {
  const [tone, text] = ANSWERS[status];
  return <Badge tone={tone}>{text}</Badge>;
}

export function outOfTen(rating: number | null): string {
  return rating === null ? "–" : `${rating} / 10`;
}

export function Pain({ rating }: { rating: number | null }) {
  if (rating === null || rating < HIGH_PAIN) return outOfTen(rating);
  return <Badge tone="attention">{outOfTen(rating)}, high</Badge>;
}

export function WatchLink({ sessionId }: { sessionId: string }) {
  return (
    <Link to={`/sessions/${sessionId}/live`} className={buttonClass({ variant: "primary" })}>
      <Radio />
      Watch live
    </Link>
  );
}
