/** The component table as a grid. Its rows stand in the order of filling in. */

import { CircleAlert, GripVertical, Plus, Trash2 } from "lucide-preact";
import { Fragment, type JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { IconButton, Message } from "../controls/controls";
import { useRowDrag } from "../controls/rowDrag";
import type { Stage, Stub } from "../protocol";
import { sections } from "../state/lesson";
import { sentence } from "../state/messages";
import { inFlow, moved, newRow, type Row, spreadsheetRows, withFlow, withPasted } from "./components";

const COLUMNS = ["Component", "Stub Behavior", "Real Behavior", "Section", "Why in This Order"];
const STUBS: [Stub, string][] = [
  ["pass-through", "Pass-through"],
  ["constant", "Constant"],
  ["zeros", "Zeros"],
  ["own", "Own code"],
];

interface Props {
  rows: Row[];
  stages: Stage[] | null;
  current: number | undefined;
  onChange: (rows: Row[]) => void;
  onEnterRow: (key: number) => void;
}

export function ComponentGrid({ rows, stages, current, onChange, onEnterRow }: Props): JSX.Element {
  const table = useRef<HTMLTableElement>(null);
  const wanted = useRef<[key: number, column: number] | null>(null);
  const titles = sections.value.map(({ title }) => title);

  const focus = (key: number | undefined, column: number) =>
    table.current?.querySelector<HTMLElement>(`[data-row="${key}"] [data-column="${column}"]`)?.focus();
  useLayoutEffect(() => {
    if (wanted.current) focus(...wanted.current);
    wanted.current = null;
  });
  const change = (next: Row[], row: Row | undefined, column: number) => {
    wanted.current = row ? [row.key, column] : null;
    onChange(next);
  };
  const add = () => {
    const row = newRow();
    change([...rows, row], row, 0);
  };
  const remove = (index: number) =>
    change(
      rows.filter((_, other) => other !== index),
      rows[index + 1] ?? rows[index - 1],
      0,
    );
  // The order of filling in changes; the data's path stays as it was.
  const move = (from: number, to: number, column: number) =>
    change(moved(withFlow(rows, inFlow(rows)), from, to), rows[from], column);

  const onKeyDown = (event: KeyboardEvent, index: number, column: number) => {
    // Ctrl+Enter is the dialog's.
    if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) return;
    const step = { ArrowUp: -1, ArrowDown: 1, Enter: event.shiftKey ? -1 : 1 }[event.key];
    const input = event.target instanceof HTMLInputElement ? event.target : null;
    const isAt = (end: number) => !input || (input.selectionStart === end && input.selectionEnd === end);
    if (step && event.altKey) {
      if (rows[index + step]) move(index, index + step, column);
    } else if (step && input) {
      if (event.key === "Enter" && index + step === rows.length) add();
      else focus(rows[index + step]?.key, column);
    } else if (event.key === "ArrowLeft" && isAt(0)) focus(rows[index]?.key, column - 1);
    else if (event.key === "ArrowRight" && isAt(input?.value.length ?? 0)) focus(rows[index]?.key, column + 1);
    else if (event.key === "Delete" && event.altKey) remove(index);
    else return;
    event.preventDefault();
  };
  const onPaste = (event: ClipboardEvent, index: number, column: number) => {
    const text = event.clipboardData?.getData("text/plain") ?? "";
    if (!/[\t\n]/.test(text.trim())) return;
    event.preventDefault();
    onChange(withPasted(rows, index, column, spreadsheetRows(text), titles));
  };
  const drag = useRowDrag((from, to) => move(from, to, 0));

  const drawRow = (row: Row, index: number) => {
    const set = (part: Partial<Row>) => onChange(rows.map((other) => (other === row ? { ...row, ...part } : other)));
    const cell = (column: number, label = COLUMNS[column]) => ({
      "data-column": column,
      "aria-label": `${label} of row ${index + 1}`,
      onFocus: () => onEnterRow(row.key),
      onKeyDown: (event: KeyboardEvent) => onKeyDown(event, index, column),
      onPaste: (event: ClipboardEvent) => onPaste(event, index, column),
    });
    const text = (column: number, field: "name" | "real_behavior" | "reason", hint: string) => (
      <td>
        <input
          {...cell(column)}
          class={field === "name" ? "code" : undefined}
          spellcheck={field !== "name"}
          placeholder={index === 0 ? hint : undefined}
          value={row[field]}
          onInput={(event) => set({ [field]: event.currentTarget.value })}
        />
      </td>
    );
    const chooseStub = (stub: Stub) =>
      set({
        stub,
        value: stub === "own" ? `def ${row.name || "component"}(${row.parameters || "x"}):\n    return x` : "",
      });
    const stage = stages?.find(({ name }) => name === row.was);
    const classes = [row.key === current && "current", drag.classOf(index), stage?.isFault && "fault"];
    return (
      <Fragment key={row.key}>
        <tr data-row={row.key} class={classes.filter(Boolean).join(" ")}>
          <th
            class="grip"
            title="Drag, or press Alt+↑ or Alt+↓, to change the order of filling in"
            onMouseDown={(event) => drag.start(event, index, table.current?.querySelectorAll("[data-row]") ?? [])}
          >
            <span>
              <GripVertical size={14} />
              {index + 1}
            </span>
          </th>
          {text(0, "name", "tokenize")}
          <td>
            <div class="stub">
              <select {...cell(1)} value={row.stub} onChange={(event) => chooseStub(event.currentTarget.value as Stub)}>
                {STUBS.map(([stub, name]) => (
                  <option key={stub} value={stub}>
                    {name}
                  </option>
                ))}
              </select>
              {(row.stub === "constant" || row.stub === "zeros") && (
                <input
                  {...cell(1, "Stub value")}
                  class="code"
                  spellcheck={false}
                  placeholder={row.stub === "zeros" ? "2, 3" : "[0, 1]"}
                  value={row.value}
                  onInput={(event) => set({ value: event.currentTarget.value })}
                />
              )}
            </div>
          </td>
          {text(2, "real_behavior", "What it will really do")}
          <td>
            <select {...cell(3)} value={row.section} onChange={(event) => set({ section: event.currentTarget.value })}>
              {[...new Set(["", ...titles, row.section])].map((title) => (
                <option key={title} value={title}>
                  {title || "At the end"}
                </option>
              ))}
            </select>
          </td>
          {text(4, "reason", "Optional")}
          {stages && (
            <td class="seen" title="What it gave as a stub, and once it was filled in">
              {[...new Set([stage?.asStub, stage?.asReal].filter(Boolean))].join(" → ")}
            </td>
          )}
          <td>
            <IconButton icon={Trash2} label={`Remove row ${index + 1} (Alt+Delete)`} onClick={() => remove(index)} />
          </td>
        </tr>
        {stage?.remark && (
          <tr class={stage.isFault ? "remark fault" : "remark"}>
            <td />
            <td colSpan={7}>
              {stage.isFault && <CircleAlert size={13} />} <Message text={sentence(stage.remark)} />
            </td>
          </tr>
        )}
      </Fragment>
    );
  };

  return (
    <div>
      <table class="component-grid" ref={table}>
        <thead>
          <tr class="caption">
            <td />
            {[...COLUMNS, ...(stages ? ["Shape Seen"] : [])].map((title) => (
              <th key={title}>{title}</th>
            ))}
            <td />
          </tr>
        </thead>
        <tbody>{rows.map(drawRow)}</tbody>
      </table>
      <p class="line">
        <button type="button" class="button small" onClick={add}>
          <Plus size={13} />
          Add Component
        </button>
        <span class="muted">Paste rows from a spreadsheet. Drag a row to set when it is filled in.</span>
      </p>
    </div>
  );
}
