/** Any value as text, much as a console shows it. */

const DEEPEST = 6;
const MOST_ITEMS = 200;
const LINE = 72;

/** The arguments of `console.log`. The first may hold places for the others: `%s`, `%d`, or `%c` for a style. */
export function describeAll([first, ...rest]: unknown[]): string {
  const fill = (place: string, kind: string) => {
    if (kind === "%") return "%";
    if (rest.length === 0) return place;
    const value = describe(rest.shift());
    if (kind === "d" || kind === "i") return `${Number.parseInt(value, 10)}`;
    return kind === "c" ? "" : value;
  };
  const opening = typeof first === "string" && rest.length > 0 ? first.replace(/%([%sdifoOc])/g, fill) : first;
  return [opening, ...rest].map((value) => describe(value)).join(" ");
}

/** `around` holds the objects that the value is inside. */
export function describe(value: unknown, around: unknown[] = []): string {
  if (typeof value === "string") return around.length > 0 ? JSON.stringify(value) : value;
  if (typeof value === "function") return `[Function ${value.name || "(anonymous)"}]`;
  if (typeof value === "bigint") return `${value}n`;
  if (typeof value !== "object" || value === null) return String(value);
  if (value instanceof Error || value instanceof RegExp || value instanceof Date) return String(value);
  if (value instanceof Element) return value.outerHTML;
  if (around.includes(value)) return "[Circular]";
  if (around.length >= DEEPEST) return "…";

  const inner = (item: unknown) => describe(item, [...around, value]);
  const list = <Item>(open: string, items: Item[], show: (item: Item) => string, close: string) => {
    const shown = items.slice(0, MOST_ITEMS).map(show);
    if (items.length > MOST_ITEMS) shown.push(`… ${items.length - MOST_ITEMS} more`);
    const line = shown.join(", ");
    if (line.length <= LINE && !line.includes("\n")) return `${open}${line}${close}`;
    return `${open.trim()}\n  ${shown.join(",\n").replaceAll("\n", "\n  ")}\n${close.trim()}`;
  };
  if (value instanceof Map) return list("Map { ", [...value], ([key, it]) => `${inner(key)} => ${inner(it)}`, " }");
  if (value instanceof Set) return list("Set { ", [...value], inner, " }");
  if (Array.isArray(value)) return list("[", value, inner, "]");
  const entries = Object.entries(value);
  return entries.length === 0 ? "{}" : list("{ ", entries, ([key, it]) => `${key}: ${inner(it)}`, " }");
}
