import type { Me } from "../../api/server.gen";
import { ALL, api } from "../api";
import { Loaded } from "../parts/Loaded";
import { PageHeader } from "../parts/layout";
import { Assignments } from "./Assignments";
import { Staff } from "./Staff";

export function AdminPage({ me }: { me: Me }) {
  const users = api.useQuery("get", "/api/v1/users", { params: { query: ALL } });
  return (
    <>
      <PageHeader title="Administration">
        Who works here, and who looks after whom. Health records are for therapists alone.
      </PageHeader>
      <Loaded query={users}>
        {({ items }) => (
          <>
            <Staff users={items} myId={me.id} />
            <Assignments therapists={items.filter((u) => u.role === "therapist" && u.active)} />
          </>
        )}
      </Loaded>
    </>
  );
}
