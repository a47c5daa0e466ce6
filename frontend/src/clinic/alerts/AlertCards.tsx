import type { AlertView } from "../../api/server.gen";
import { Card } from "../parts/layout";
import { AlertList } from "./AlertList";
import { useAlerts } from "./queries";

/** Of one patient, or of all. */
export function OpenAlerts({ patientId }: { patientId?: string }) {
  return <AlertCard alerts={useAlerts({ patient_id: patientId }).data?.items} />;
}

/** The acknowledged ones too, with who saw them. */
export function SessionAlerts({ sessionId }: { sessionId: string }) {
  return <AlertCard alerts={useAlerts({ session_id: sessionId, status: "all" }).data?.items} />;
}

function AlertCard({ alerts }: { alerts?: AlertView[] }) {
  if (!alerts?.length) return null;
  const open = alerts.some((alert) => !alert.acknowledged_at);
  return (
    <Card title="Safety alerts" className={open ? "open-alerts" : ""}>
      <AlertList alerts={alerts} />
    </Card>
  );
}
