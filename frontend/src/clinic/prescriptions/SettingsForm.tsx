import { type ComponentProps, useState } from "react";
import { displayValue } from "../../ui";
import { Field } from "../parts/Form";
import {
  complaint,
  formatSetting,
  groupsOf,
  isFolded,
  isNumeric,
  type Setting,
  storedValue,
  type Values,
} from "./settings";

interface Props {
  settings: Setting[];
  values: Values;
  /** The server's errors, by setting. */
  errorOf: (key: string) => string | undefined;
  onChange: (key: string, value: unknown) => void;
}

/** The controls for a therapy's settings, in the groups that its schema names. */
export function SettingsForm({ settings, values, errorOf, onChange }: Props) {
  return groupsOf(settings).map(([group, members]) => {
    const errors = members.map((s) => complaint(s, values[s.key]) ?? errorOf(s.key));
    const fields = (
      <div key={group} className="settings">
        {members.map((setting, index) => (
          <Field
            key={setting.key}
            name={setting.key}
            label={setting.title}
            hint={setting.description}
            error={errors[index]}
          >
            {(control) => (
              <SettingControl
                {...{ control, setting }}
                value={values[setting.key]}
                onChange={(value) => onChange(setting.key, value)}
              />
            )}
          </Field>
        ))}
      </div>
    );
    return isFolded(group) ? (
      <details
        key={group}
        className="settings-group"
        ref={(details) => {
          if (details && errors.some(Boolean)) details.open = true;
        }}
      >
        <summary>{group}</summary>
        {fields}
      </details>
    ) : (
      <fieldset key={group} className="settings-group">
        <legend>{group}</legend>
        {fields}
      </fieldset>
    );
  });
}

interface ControlProps {
  control: Parameters<ComponentProps<typeof Field>["children"]>[0];
  setting: Setting;
  value: unknown;
  onChange: (value: unknown) => void;
}

function SettingControl(props: ControlProps) {
  const { control, setting, value, onChange } = props;
  if (isNumeric(setting)) return <NumberControl {...props} />;
  const choices = setting.type === "boolean" ? [true, false] : setting.enum;
  if (!choices) {
    return (
      <input
        {...control}
        type="text"
        placeholder="None"
        autoComplete="off"
        value={String(value ?? "")}
        onChange={(e) => onChange(e.target.value)}
      />
    );
  }
  return (
    <select
      {...control}
      value={String(value)}
      onChange={(event) => onChange(choices[event.target.selectedIndex])}
    >
      {choices.map((choice) => (
        <option key={String(choice)} value={String(choice)}>
          {formatSetting(setting, choice)}
        </option>
      ))}
    </select>
  );
}

function NumberControl({ control, setting, value, onChange }: ControlProps) {
  const [typed, setTyped] = useState<string>();
  const unit = setting["x-unit"];
  const shown = (number: unknown) =>
    typeof number === "number" && Number.isFinite(number) ? displayValue(number, unit) : undefined;
  const isTyped = typed !== undefined && Object.is(storedValue(typed, setting), value);
  const shared: ComponentProps<"input"> = {
    min: shown(setting.minimum),
    max: shown(setting.maximum),
    step: shown(setting["x-step"]),
    value: isTyped ? typed : (shown(value) ?? ""), // "1." must survive until its next digit
    onChange({ target }) {
      setTyped(target.value);
      onChange(storedValue(target.value, setting));
    },
  };
  return (
    <>
      <span className="number">
        <input
          {...control}
          {...shared}
          type="number"
          aria-describedby={`${control.id}-unit ${control["aria-describedby"]}`}
        />
        <span id={`${control.id}-unit`}>{unit}</span>
      </span>
      {shared.min !== undefined && shared.max !== undefined && (
        // For the pointer alone: the box beside it takes the arrow keys.
        <input {...shared} type="range" tabIndex={-1} aria-hidden />
      )}
    </>
  );
}
