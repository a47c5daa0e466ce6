import { X } from "lucide-react";
import type { RosterEntry, UserView } from "../../api/server.gen";
import { Badge, Button } from "../../ui";
import { ALL, api, http, problemOf } from "../api";
import { DialogButton } from "../parts/Dialog";
import { Form, Select } from "../parts/Form";
import { Loaded } from "../parts/Loaded";
import { Card, Notice, Table } from "../parts/layout";

const ASSIGNMENT = "/api/v1/patients/{patient_id}/therapists/{user_id}";

export function Assignments({ therapists }: { therapists: UserView[] }) {
  const roster = api.useQuery("get", "/api/v1/roster", { params: { query: ALL } });
  return (
    <Card title="Assignments">
      <Loaded query={roster}>
        {({ items }) =>
          items.length === 0 ? (
            <p className="soft">No patients yet. Therapists add them.</p>
          ) : (
            <Table label="Assignments" columns={["Patient", "Therapists"]}>
              {items.map((patient) => (
                <Row key={patient.id} {...{ patient, therapists }} />
              ))}
            </Table>
          )
        }
      </Loaded>
    </Card>
  );
}

function Row({ patient, therapists }: { patient: RosterEntry; therapists: UserView[] }) {
  const unassign = api.useMutation("delete", ASSIGNMENT);
  const pairWith = (user_id: string) => ({ params: { path: { patient_id: patient.id, user_id } } });
  const others = therapists.filter(({ id }) => !patient.therapists.some((own) => own.id === id));
  return (
    <tr>
      <th scope="row">{patient.name}</th>
      <td>
        <div className="row">
          {patient.therapists.map(({ id, name }) => (
            <Button
              key={id}
              size="small"
              aria-label={`Unassign ${name} from ${patient.name}`}
              onClick={() => unassign.mutate(pairWith(id))}
            >
              {name} <X />
            </Button>
          ))}
          {!patient.therapists.some(({ active }) => active) && (
            <Badge tone="attention">No active therapist</Badge>
          )}
          {others.length > 0 && (
            <DialogButton
              size="small"
              variant="quiet"
              label="Assign"
              aria-label={`Assign a therapist to ${patient.name}`}
              title={`Who looks after ${patient.name}?`}
            >
              {(close) => (
                <Form
                  submit="Save assignment"
                  send={(value) => http.PUT(ASSIGNMENT, pairWith(value("therapist")))}
                  onDone={close}
                >
                  <Select name="therapist" label="Therapist">
                    {others.map(({ id, name }) => (
                      <option key={id} value={id}>
                        {name}
                      </option>
                    ))}
                  </Select>
                </Form>
              )}
            </DialogButton>
          )}
          {unassign.isError && <Notice>{problemOf(unassign.error).message}</Notice>}
        </div>
      </td>
    </tr>
  );
}
