/** The labelled inputs that forms are made of. */

import type { JSX } from "preact";

interface FieldProps {
  label: string;
  value: string;
  hint?: string;
  /** With a number of rows it takes several lines, and grows with its text. */
  rows?: number;
  isCode?: boolean;
  isFirst?: boolean;
  isHalf?: boolean;
  onInput: (value: string) => void;
}

export function Field({ label, value, hint, rows, isCode, isFirst, isHalf, onInput }: FieldProps): JSX.Element {
  const shared = {
    class: isCode ? "field code" : "field",
    "aria-label": label,
    "data-first": isFirst || undefined,
    placeholder: hint,
    spellcheck: !isCode,
    value,
    onInput: (event: { currentTarget: { value: string } }) => onInput(event.currentTarget.value),
  };
  return (
    // biome-ignore lint/a11y/noLabelWithoutControl: either branch is a control
    <label class={isHalf ? undefined : "whole"}>
      <span class="muted">{label}</span>
      {rows ? (
        <span class={isCode ? "growing code" : "growing"} data-text={value}>
          <textarea {...shared} rows={rows} />
        </span>
      ) : (
        <input {...shared} />
      )}
    </label>
  );
}

interface CellNumberProps {
  label: string;
  value: number;
  onInput: (value: number) => void;
}

export function CellNumber({ label, value, onInput }: CellNumberProps): JSX.Element {
  const onDigits = (text: string) => onInput(Number(text.replace(/\D/g, "").slice(0, 7)));
  return <Field label={label} value={String(value)} isHalf onInput={onDigits} />;
}
