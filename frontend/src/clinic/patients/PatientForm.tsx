import type { PatientView } from "../../api/server.gen";
import { http, ofPatient } from "../api";
import { Field, Form, Input, NewPassword, Select } from "../parts/Form";

interface Props {
  /** Left out for a new patient. */
  patient?: PatientView;
  onDone: (patient: PatientView) => void;
}

export function PatientForm({ patient, onDone }: Props) {
  const zone = patient?.time_zone ?? Intl.DateTimeFormat().resolvedOptions().timeZone;

  function send(value: (name: string) => string) {
    const body = {
      name: value("name"),
      birth_date: value("birth_date") || null,
      affected_side: (value("affected_side") || null) as PatientView["affected_side"],
      time_zone: value("time_zone"),
      diagnosis: value("diagnosis"),
      notes: value("notes"),
    };
    return patient
      ? http.PATCH("/api/v1/patients/{patient_id}", { ...ofPatient(patient.id), body })
      : http.POST("/api/v1/patients", { body });
  }

  return (
    <Form submit="Save patient" send={send} onDone={onDone}>
      <Input name="name" label="Name" defaultValue={patient?.name} autoComplete="off" required />
      <div className="pair">
        <Input
          name="birth_date"
          label="Date of birth"
          type="date"
          defaultValue={patient?.birth_date ?? ""}
        />
        <Select
          name="affected_side"
          label="Affected side"
          defaultValue={patient?.affected_side ?? ""}
        >
          <option value="">Not recorded</option>
          <option value="left">Left</option>
          <option value="right">Right</option>
          <option value="both">Both</option>
        </Select>
      </div>
      <Input name="diagnosis" label="Diagnosis" defaultValue={patient?.diagnosis} />
      <Select
        name="time_zone"
        label="Time zone"
        hint="Decides which day a session counts for."
        defaultValue={zone}
      >
        {[...new Set([zone, ...Intl.supportedValuesOf("timeZone")])].map((name) => (
          <option key={name}>{name}</option>
        ))}
      </Select>
      <Field name="notes" label="Notes" hint="Only therapists see these.">
        {(control) => <textarea {...control} defaultValue={patient?.notes ?? ""} />}
      </Field>
    </Form>
  );
}

export function AccountForm({ patient, onDone }: { patient: PatientView; onDone: () => void }) {
  return (
    <Form
      submit="Save sign-in"
      send={(value) =>
        http.PUT("/api/v1/patients/{patient_id}/account", {
          ...ofPatient(patient.id),
          body: { email: value("email"), password: value("password") },
        })
      }
      onDone={onDone}
    >
      <p className="soft">
        With a sign-in, {patient.name} sees their plan and progress here. No email is sent: tell
        them the password yourself.
      </p>
      <Input
        name="email"
        label="Email"
        type="email"
        defaultValue={patient.email ?? ""}
        autoComplete="off"
        required
      />
      <NewPassword />
    </Form>
  );
}
