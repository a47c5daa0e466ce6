import { useMutation } from "@tanstack/react-query";
import { type ComponentProps, createContext, type ReactNode, use, useId } from "react";
import { Button } from "../../ui";
import { problemOf } from "../api";
import { Notice } from "./layout";

const FieldErrors = createContext<Record<string, string>>({});

interface FormProps<T> {
  /** Sends the form. `value` reads a field by its name. */
  send: (value: (name: string) => string) => Promise<{ data?: T; error?: unknown }>;
  onDone: (data: T) => void;
  submit: string;
  danger?: boolean;
  children: ReactNode;
}

/** Shows each of the server's errors beside its field, and keeps what was typed. */
export function Form<T>({ send, onDone, submit, danger, children }: FormProps<T>) {
  const sending = useMutation({
    async mutationFn(form: HTMLFormElement) {
      const values = new FormData(form);
      const { data, error } = await send((name) => String(values.get(name) ?? ""));
      if (error) throw error;
      return data as T;
    },
    onSuccess: (data) => onDone(data),
  });
  const problem = sending.error && problemOf(sending.error);
  const fields = problem?.fields ?? {};
  const besideField = Object.keys(fields).some((name) =>
    sending.variables?.elements.namedItem(name),
  );
  return (
    <form
      className="stack"
      onSubmit={(event) => {
        event.preventDefault();
        if (!sending.isPending) sending.mutate(event.currentTarget);
      }}
    >
      <FieldErrors value={fields}>{children}</FieldErrors>
      {problem && !besideField && <Notice>{problem.message}</Notice>}
      <Button type="submit" variant={danger ? "danger" : "primary"} aria-busy={sending.isPending}>
        {submit}
      </Button>
    </form>
  );
}

interface FieldProps {
  name: string;
  label: string;
  hint?: string;
  error?: string;
}

interface Control {
  id: string;
  name: string;
  "aria-invalid": boolean;
  "aria-describedby": string;
}

/** Ties a label, a hint and an error to any control. */
export function Field(props: FieldProps & { children: (control: Control) => ReactNode }) {
  const id = useId();
  const error = props.error ?? use(FieldErrors)[props.name];
  return (
    <div className="field">
      <label htmlFor={id}>{props.label}</label>
      {props.children({
        id,
        name: props.name,
        "aria-invalid": Boolean(error),
        "aria-describedby": `${id}-help`,
      })}
      <div id={`${id}-help`} className="help">
        {error && (
          <p className="field-error" role="alert">
            {error}
          </p>
        )}
        {props.hint && <p className="hint">{props.hint}</p>}
      </div>
    </div>
  );
}

export function Input({ name, label, hint, ...input }: FieldProps & ComponentProps<"input">) {
  return <Field {...{ name, label, hint }}>{(control) => <input {...control} {...input} />}</Field>;
}

export function Select({ name, label, hint, ...select }: FieldProps & ComponentProps<"select">) {
  return (
    <Field {...{ name, label, hint }}>{(control) => <select {...control} {...select} />}</Field>
  );
}

export function NewPassword({ name = "password", label = "Password" }) {
  return (
    <Input
      {...{ name, label }}
      type="password"
      autoComplete="new-password"
      hint="At least 10 characters. A few words are easy to remember."
      required
    />
  );
}
