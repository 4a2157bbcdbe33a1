import type { JSX } from "preact";

interface CardsProps<Value> {
  label: string;
  options: [Value, string, string][];
  value: Value;
  onChange: (value: Value) => void;
}

/** A choice of one, where each option needs a line of explanation. */
export function Cards<Value extends string>({ label, options, value, onChange }: CardsProps<Value>): JSX.Element {
  return (
    <fieldset class="template-cards">
      <legend class="muted">{label}</legend>
      {options.map(([option, title, detail]) => (
        <label key={option}>
          <input type="radio" name={label} checked={option === value} onChange={() => onChange(option)} />
          <strong>{title}</strong>
          <span class="muted">{detail}</span>
        </label>
      ))}
    </fieldset>
  );
}
