import type { NewUser, UserView } from "../../api/server.gen";
import { Badge, Button } from "../../ui";
import { api, http, problemOf } from "../api";
import { DialogButton } from "../parts/Dialog";
import { Form, Input, NewPassword, Select } from "../parts/Form";
import { Card, Notice, Table } from "../parts/layout";
import { sentence } from "../words";

export function Staff({ users, myId }: { users: UserView[]; myId: string }) {
  const update = api.useMutation("patch", "/api/v1/users/{user_id}");
  return (
    <Card
      title="Staff"
      actions={
        <DialogButton variant="primary" label="Add staff member" title="New staff member">
          {(close) => <StaffForm onDone={close} />}
        </DialogButton>
      }
    >
      {update.isError && <Notice>{problemOf(update.error).message}</Notice>}
      <Table label="Staff" columns={["Name", "Email", "Role", "Access"]}>
        {users.map(({ id, name, email, role, active }) => {
          const action = active ? "Deactivate" : "Reactivate";
          return (
            <tr key={id}>
              <th scope="row">{name}</th>
              <td>{email}</td>
              <td>{sentence(role)}</td>
              <td>
                <div className="row spread">
                  <Badge tone={active ? "good" : "neutral"}>{active ? "Active" : "Inactive"}</Badge>
                  {id !== myId && (
                    <Button
                      size="small"
                      aria-label={`${action} ${name}`}
                      onClick={() =>
                        update.mutate({
                          params: { path: { user_id: id } },
                          body: { active: !active },
                        })
                      }
                    >
                      {action}
                    </Button>
                  )}
                </div>
              </td>
            </tr>
          );
        })}
      </Table>
    </Card>
  );
}

function StaffForm({ onDone }: { onDone: () => void }) {
  return (
    <Form
      submit="Save staff member"
      send={(value) =>
        http.POST("/api/v1/users", {
          body: {
            name: value("name"),
            email: value("email"),
            password: value("password"),
            role: value("role") as NewUser["role"],
          },
        })
      }
      onDone={onDone}
    >
      <Input name="name" label="Name" autoComplete="off" required />
      <Select name="role" label="Role">
        <option value="therapist">Therapist</option>
        <option value="admin">Admin</option>
      </Select>
      <Input name="email" label="Email" type="email" autoComplete="off" required />
      <NewPassword />
    </Form>
  );
}
