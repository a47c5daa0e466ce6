import { Plus, SearchX, Users } from "lucide-react";
import { useState } from "react";
import { Link, useNavigate } from "react-router";
import type { PatientView } from "../../api/server.gen";
import { Badge } from "../../ui";
import { OpenAlerts } from "../alerts/AlertCards";
import { ALL, api, POLL_MS } from "../api";
import { HIGH_PAIN, Pain, SourceBadge, StatusBadge, WatchLink } from "../parts/badges";
import { DialogButton } from "../parts/Dialog";
import { Loaded } from "../parts/Loaded";
import { Empty, PageHeader, Table } from "../parts/layout";
import { useTherapyTitles } from "../therapies";
import { count, daysAgo } from "../words";
import { PatientForm } from "./PatientForm";

const COLUMNS = ["Patient", "Therapy", "Last session", "Last 7 days", "Latest pain", "Status"];

export function PatientList() {
  const patients = api.useQuery(
    "get",
    "/api/v1/patients",
    { params: { query: ALL } },
    { refetchInterval: POLL_MS },
  );
  const [search, setSearch] = useState("");
  const navigate = useNavigate();
  const training = patients.data?.items.filter((patient) => patient.live_session_id).length ?? 0;
  return (
    <>
      <PageHeader
        title="Patients"
        actions={
          <>
            <input
              type="search"
              aria-label="Find a patient"
              placeholder="Find a patient"
              value={search}
              onChange={(event) => setSearch(event.target.value)}
            />
            <DialogButton
              variant="primary"
              title="New patient"
              label={
                <>
                  <Plus /> Add patient
                </>
              }
            >
              {() => <PatientForm onDone={({ id }) => navigate(`/patients/${id}`)} />}
            </DialogButton>
          </>
        }
      >
        {patients.data && `${patients.data.total} in your care, ${training} training now`}
      </PageHeader>
      <OpenAlerts />
      <div className="card">
        <Loaded query={patients}>
          {({ items }) => <Matches patients={items} search={search} />}
        </Loaded>
      </div>
    </>
  );
}

/** Ignores case and accents. */
const plain = (text: string) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();

function concern(patient: PatientView): string | undefined {
  if (!patient.prescription_version) return "Needs a prescription";
  if (!patient.device_paired) return "Computer not paired";
  return patient.sessions_7d === 0 ? "No training in 7 days" : undefined;
}

function urgency(patient: PatientView): number {
  if (patient.live_session_id) return 3;
  if ((patient.latest_pain ?? 0) >= HIGH_PAIN) return 2;
  return concern(patient) ? 1 : 0;
}

function Matches({ patients, search }: { patients: PatientView[]; search: string }) {
  const matches = patients
    .filter((patient) => plain(patient.name).includes(plain(search.trim())))
    .sort((a, b) => urgency(b) - urgency(a));
  if (patients.length === 0) {
    return (
      <Empty icon={Users} title="No patients yet">
        Add a patient, write their prescription, then pair their computer.
      </Empty>
    );
  }
  if (matches.length === 0) return <Empty icon={SearchX} title="No patient has that name" />;
  return (
    <Table label="Patients" columns={COLUMNS}>
      {matches.map((patient) => (
        <Row key={patient.id} patient={patient} />
      ))}
    </Table>
  );
}

function Row({ patient }: { patient: PatientView }) {
  const last = patient.last_session;
  const titles = useTherapyTitles(patient.therapies);
  return (
    <tr className={patient.live_session_id ? "highlighted" : undefined}>
      <th scope="row" className="who">
        <Link to={`/patients/${patient.id}`}>{patient.name}</Link>
        <p className="hint">{patient.diagnosis}</p>
      </th>
      <td>{titles || <span className="soft">None yet</span>}</td>
      <td>
        {last ? (
          <div className="row">
            <Link to={`/sessions/${last.id}`}>{daysAgo(last.started_at)}</Link>
            {last.source !== "device" && <SourceBadge source={last.source} />}
          </div>
        ) : (
          <span className="soft">None yet</span>
        )}
      </td>
      <td>
        {Math.round(patient.active_minutes_7d)} min
        <p className="hint">{count(patient.sessions_7d, "session")}</p>
      </td>
      <td>
        <Pain rating={patient.latest_pain} />
      </td>
      <td>
        <div className="row spread">
          <PatientStatus patient={patient} />
          {patient.live_session_id && <WatchLink sessionId={patient.live_session_id} />}
        </div>
      </td>
    </tr>
  );
}

export function PatientStatus({ patient }: { patient: PatientView }) {
  if (patient.live_session_id) return <StatusBadge status="live" />;
  if (concern(patient)) return <Badge tone="attention">{concern(patient)}</Badge>;
  return <Badge>{patient.device_online ? "Online" : "Offline"}</Badge>;
}
