import { ArrowDown, ArrowUp, Plus, Trash2 } from "lucide-react";
import { use, useState } from "react";
import { Link, useNavigate, useParams } from "react-router";
import type { PatientView, PrescriptionView } from "../../api/server.gen";
import { Button, buttonClass } from "../../ui";
import { ofPatient, problemOf, usePatient, usePrescribe, usePrescriptions } from "../api";
import { Field, Select } from "../parts/Form";
import { LeaveGuard, SAVED } from "../parts/LeaveGuard";
import { Loaded } from "../parts/Loaded";
import { Card, Notice, PageHeader } from "../parts/layout";
import { Therapies, useFindTherapy } from "../therapies";
import { Changes } from "./Changes";
import { NotSaved, PrescribeForm, settingError } from "./PrescribeForm";
import { SettingsForm } from "./SettingsForm";
import { SAFEGUARDS, type Safeguards, safeguardsOf } from "./safeguards";
import { settingsOf, type Values, valuesOf } from "./settings";

const MAX_EXERCISES = 10;

interface Draft {
  id: number;
  therapy: string;
  settings: Values;
}

export function EditorPage() {
  const { id = "" } = useParams();
  const patient = usePatient(id);
  const prescriptions = usePrescriptions(id);
  const [restarts, setRestarts] = useState(0);
  return (
    <Loaded query={patient}>
      {(patient) => (
        <>
          <PageHeader title="Prescription" back={{ to: `/patients/${id}`, label: patient.name }}>
            Narrower limits apply at once. More range or speed waits for the patient's OK.
          </PageHeader>
          <Loaded query={prescriptions}>
            {({ items }) => (
              <Editor
                key={restarts}
                patient={patient}
                newest={items[0]}
                onRestart={() => setRestarts(restarts + 1)}
              />
            )}
          </Loaded>
        </>
      )}
    </Loaded>
  );
}

interface Props {
  patient: PatientView;
  newest: PrescriptionView | undefined;
  onRestart: () => void;
}

function Editor({ patient, newest, onRestart }: Props) {
  const therapies = use(Therapies);
  const findTherapy = useFindTherapy();
  const navigate = useNavigate();
  const prescribe = usePrescribe();
  const patientPage = `/patients/${patient.id}`;

  const [base, setBase] = useState(newest);
  const [instructions, setInstructions] = useState(base?.instructions ?? "");
  const [drafts, setDrafts] = useState<Draft[]>(() => {
    const side = patient.affected_side === "left" ? "left" : "right";
    const exercises = base?.exercises ?? [
      { therapy: therapies[0]?.name ?? "", settings: { side } },
    ];
    return exercises.map(({ therapy, settings = {} }, id) => ({ id, therapy, settings }));
  });
  // Only what was touched here is sent, so a colleague's new safeguard is never undone unseen.
  const [touched, setTouched] = useState<Partial<Safeguards>>({});
  const safeguards = { ...safeguardsOf(base), ...touched };
  const exercises = drafts.map(({ therapy, settings }) => ({ therapy, settings }));
  const content = JSON.stringify([exercises, instructions, safeguards]);
  const [opened] = useState(content);
  const overtaken = newest && newest.version > (base?.version ?? 0);

  function splice(index: number, remove: number, ...insert: Draft[]) {
    if (!prescribe.isPending) prescribe.reset();
    setDrafts(drafts.toSpliced(index, remove, ...insert));
  }

  function add(otherSide: boolean) {
    const last = drafts.at(-1) as Draft;
    const side = (last.settings.side === "left") === otherSide ? "right" : "left";
    const id = Math.max(...drafts.map((draft) => draft.id)) + 1;
    splice(drafts.length, 0, { ...last, id, settings: { ...last.settings, side } });
  }

  function save() {
    const body = { exercises, instructions, ...touched, base_version: base?.version ?? 0 };
    prescribe.mutate(
      { ...ofPatient(patient.id), body },
      { onSuccess: () => navigate(patientPage, { state: SAVED }) },
    );
  }

  return (
    <PrescribeForm className="stack editor" onSend={save}>
      {drafts.map((draft, index) => {
        const therapy = findTherapy(draft.therapy);
        const [previous, next] = [drafts[index - 1], drafts[index + 1]];
        return (
          <Card
            key={draft.id}
            title={`Exercise ${index + 1}`}
            actions={
              <>
                {previous && (
                  <Button size="small" onClick={() => splice(index - 1, 2, draft, previous)}>
                    <ArrowUp /> Move up
                  </Button>
                )}
                {next && (
                  <Button size="small" onClick={() => splice(index, 2, next, draft)}>
                    <ArrowDown /> Move down
                  </Button>
                )}
                {drafts.length > 1 && (
                  <Button size="small" onClick={() => splice(index, 1)}>
                    <Trash2 /> Remove
                  </Button>
                )}
              </>
            }
          >
            <Select
              name="therapy"
              label="Therapy"
              hint={therapy.summary}
              value={draft.therapy}
              onChange={({ target }) => {
                const settings = { side: draft.settings.side };
                splice(index, 1, { id: draft.id, therapy: target.value, settings });
              }}
            >
              {therapies.map(({ name, title }) => (
                <option key={name} value={name}>
                  {title}
                </option>
              ))}
            </Select>
            <SettingsForm
              key={therapy.name}
              settings={settingsOf(therapy)}
              values={valuesOf(therapy, draft)}
              errorOf={(key) => settingError(prescribe.error, index, key)}
              onChange={(key, value) =>
                splice(index, 1, { ...draft, settings: { ...draft.settings, [key]: value } })
              }
            />
          </Card>
        );
      })}
      <div className="row">
        <Button onClick={() => add(false)} disabled={drafts.length >= MAX_EXERCISES}>
          <Plus /> Add an exercise
        </Button>
        <Button onClick={() => add(true)} disabled={drafts.length >= MAX_EXERCISES}>
          <Plus /> Add the other side
        </Button>
      </div>
      <Card title="Whole session">
        <SettingsForm
          settings={SAFEGUARDS}
          values={safeguards}
          errorOf={(key) => problemOf(prescribe.error).fields?.[key]}
          onChange={(key, value) => setTouched({ ...touched, [key]: value })}
        />
        <Field
          name="instructions"
          label="Instructions"
          hint="The patient reads these before each session."
        >
          {(control) => (
            <textarea
              {...control}
              maxLength={2000}
              value={instructions}
              onChange={(event) => setInstructions(event.target.value)}
            />
          )}
        </Field>
      </Card>
      {content !== opened && <LeaveGuard />}
      <div className="save-bar">
        {overtaken && prescribe.status !== "pending" && !prescribe.isSuccess && (
          <Notice>
            {newest.author_name} saved version {newest.version} while you were editing.
            <Changes before={base} after={newest} />
            <div className="row">
              <Button size="small" onClick={onRestart}>
                Start again from version {newest.version}
              </Button>
              <Button size="small" onClick={() => setBase(newest)}>
                Keep my values
              </Button>
            </div>
          </Notice>
        )}
        {prescribe.isError && problemOf(prescribe.error).code !== "stale_prescription" && (
          <NotSaved error={prescribe.error} exercises={drafts.length} />
        )}
        <div className="row">
          <Button type="submit" variant="primary" disabled={prescribe.isPending || overtaken}>
            Save prescription
          </Button>
          <Link to={patientPage} className={buttonClass({ variant: "quiet" })}>
            Cancel
          </Link>
          <span className="soft">
            Saves version {(base?.version ?? 0) + 1}. Earlier ones are kept.
          </span>
        </div>
      </div>
    </PrescribeForm>
  );
}
