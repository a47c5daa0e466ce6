import type { ComponentProps } from "react";
import { problemOf } from "../api";
import { Notice } from "../parts/layout";

/** A form of settings. It is not sent while a number is missing or out of bounds. */
export function PrescribeForm({
  onSend,
  ...form
}: { onSend: () => void } & ComponentProps<"form">) {
  return (
    <form
      {...form}
      noValidate // the browser would refuse values between two steps
      onSubmit={(event) => {
        event.preventDefault();
        const wrong = event.currentTarget.querySelector<HTMLElement>("[aria-invalid=true]");
        if (wrong) wrong.focus();
        else onSend();
      }}
    />
  );
}

export function settingError(error: unknown, exercise: number, key: string): string | undefined {
  return problemOf(error).fields?.[`exercises.${exercise}.settings.${key}`];
}

/** Why a prescription was not saved, without the paths of its fields. */
export function NotSaved({ error, exercises }: { error: unknown; exercises: number }) {
  const { message, fields } = problemOf(error);
  const reasons = Object.entries(fields ?? {}).map(([path, reason]) => {
    const index = /^exercises\.(\d+)/.exec(path)?.[1];
    return index && exercises > 1 ? `Exercise ${Number(index) + 1}: ${reason}.` : `${reason}.`;
  });
  return <Notice>{reasons.length > 0 ? `Not saved. ${reasons.join(" ")}` : message}</Notice>;
}
