import { useParams } from "react-router";
import type { PatientView } from "../../api/server.gen";
import { OpenAlerts } from "../alerts/AlertCards";
import { usePatient } from "../api";
import { WatchLink } from "../parts/badges";
import { DialogButton } from "../parts/Dialog";
import { Loaded } from "../parts/Loaded";
import { Card, PageHeader, Values } from "../parts/layout";
import { PrescriptionCard } from "../prescriptions/PrescriptionCard";
import { SessionsCard } from "../sessions/SessionsCard";
import { sentence } from "../words";
import { DevicesCard } from "./DevicesCard";
import { AccountForm, PatientForm } from "./PatientForm";
import { PatientStatus } from "./PatientList";
import { TrendsCard } from "./TrendsCard";

export function PatientPage() {
  const { id = "" } = useParams();
  return (
    <Loaded query={usePatient(id)}>
      {(patient) => (
        <>
          <PageHeader
            title={patient.name}
            back={{ to: "/", label: "Patients" }}
            actions={patient.live_session_id && <WatchLink sessionId={patient.live_session_id} />}
          >
            <PatientStatus patient={patient} />
            {patient.diagnosis}
          </PageHeader>
          <OpenAlerts patientId={id} />
          <div className="columns">
            <div className="stack">
              <TrendsCard patientId={id} />
              <SessionsCard patientId={id} />
            </div>
            <div className="stack side">
              <PrescriptionCard patientId={id} />
              <DevicesCard patientId={id} />
              <DetailsCard patient={patient} />
            </div>
          </div>
        </>
      )}
    </Loaded>
  );
}

function DetailsCard({ patient }: { patient: PatientView }) {
  const born =
    patient.birth_date &&
    new Date(patient.birth_date).toLocaleDateString(undefined, {
      dateStyle: "medium",
      timeZone: "UTC",
    });
  return (
    <Card title="Details">
      <Values
        look="facts"
        items={[
          ["Born", born ?? "–"],
          ["Affected side", sentence(patient.affected_side ?? "–")],
          ["Time zone", patient.time_zone],
          ["Sign-in", patient.email ?? "None"],
        ]}
      />
      {patient.notes && <blockquote>{patient.notes}</blockquote>}
      <div className="row">
        <DialogButton size="small" label="Edit details" title="Edit details">
          {(close) => <PatientForm patient={patient} onDone={close} />}
        </DialogButton>
        <DialogButton
          size="small"
          label={patient.email ? "Reset sign-in" : "Give a sign-in"}
          title="Patient's sign-in"
        >
          {(close) => <AccountForm patient={patient} onDone={close} />}
        </DialogButton>
      </div>
    </Card>
  );
}
