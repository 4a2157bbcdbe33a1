/** The rows of the component table, as data. */

import type { Component, Stub } from "../protocol";

/** `key` stays with a row through renames and moves. `flow` is its place on the data's path, once that is fixed. */
export interface Row extends Component {
  key: number;
  flow: number | null;
}

let lastKey = 0;

export function newRow(component: Partial<Component> = {}, flow: number | null = null): Row {
  const texts = { name: "", value: "", real_behavior: "", section: "", reason: "", real: "", parameters: "" };
  return { ...texts, was: null, class: null, stub: "pass-through", ...component, key: ++lastKey, flow };
}

export function isBlank(row: Row): boolean {
  return [row.name, row.value, row.real_behavior, row.reason, row.real].every((text) => text.trim() === "");
}

export function moved<Item>(items: Item[], from: number, to: number): Item[] {
  const rest = items.filter((_, index) => index !== from);
  return [...rest.slice(0, to), ...items.slice(from, from + 1), ...rest.slice(to)];
}

/** In the order that data passes through them. New rows come last. */
export function inFlow(rows: Row[]): Row[] {
  const place = (row: Row) => row.flow ?? rows.length + row.key;
  return rows.some((row) => row.flow !== null) ? [...rows].sort((a, b) => place(a) - place(b)) : rows;
}

export function withFlow(rows: Row[], order: Row[]): Row[] {
  return rows.map((row) => ({ ...row, flow: order.findIndex(({ key }) => key === row.key) }));
}

function stubOf(text: string): { stub: Stub; value: string } {
  const shape = /^zeros\b\D*([\d\s,x×]*\d)/i.exec(text)?.[1];
  if (shape) return { stub: "zeros", value: shape.split(/\D+/).join(", ") };
  if (/^(|pass[- ]?(es )?through.*|identity|returns? (its |the )?input.*)$/i.test(text)) {
    return { stub: "pass-through", value: "" };
  }
  if (/^(def|class) /.test(text)) return { stub: "own", value: text };
  return { stub: "constant", value: text.replace(/^(returns?|constant:?)\s+/i, "").replace(/^`(.*)`$/, "$1") };
}

/** Spreadsheets put tabs between cells, and quotes around a cell that holds a tab, a quote or a line break. */
export function spreadsheetRows(text: string): string[][] {
  const rows: string[][] = [[]];
  for (const [, quoted, plain, end] of text.matchAll(/(?:"((?:[^"]|"")*)"|([^\t\r\n]*))(\t|\r?\n|$)/g)) {
    rows.at(-1)?.push((quoted?.replaceAll('""', '"') ?? plain ?? "").trim());
    if (end !== "\t") rows.push([]);
  }
  return rows.filter((row) => row.some(Boolean) && !(/^component/i.test(row[0] ?? "") && /^stub/i.test(row[1] ?? "")));
}

/** The section whose title is this, or begins with this number, or holds these words. */
function sectionNamed(text: string, titles: string[]): string {
  const wanted = text.toLowerCase();
  const tests = [
    (it: string) => it === wanted,
    (it: string) => it.startsWith(`${wanted} `),
    (it: string) => it.includes(wanted),
  ];
  return (wanted && tests.map((test) => titles.find((title) => test(title.toLowerCase()))).find(Boolean)) || text;
}

/** Pasted cells fill the grid from this row and column on, and add rows as they need. */
export function withPasted(rows: Row[], at: number, column: number, pasted: string[][], titles: string[]): Row[] {
  const readers: ((text: string) => Partial<Component>)[] = [
    (name) => ({ name: name.replaceAll("`", "") }),
    stubOf,
    (text) => ({ real_behavior: text }),
    (text) => ({ section: sectionNamed(text, titles) }),
    (reason) => ({ reason }),
  ];
  const filled = pasted.map(
    (cells, nth): Row =>
      Object.assign({ ...(rows[at + nth] ?? newRow()) }, ...cells.map((text, step) => readers[column + step]?.(text))),
  );
  return [...rows.slice(0, at), ...filled, ...rows.slice(at + filled.length)];
}
