/** The outline as a flat list of the rows that folding leaves visible. */

import { computed, effect, signal } from "@preact/signals";
import type { CellKey, SectionRow } from "../protocol";
import { keys, opening, sectionKey, sections } from "./lesson";

export const ROW_HEIGHT = 26;
/** A lesson with more cells than this opens with its sections folded. */
const SHORT_LESSON = 24;

export interface Row {
  id: string;
  depth: number;
  /** The cell that it stands for, or that holds its heading. */
  cell: CellKey;
  index: number;
  section: SectionRow | null;
  /** `null` if there is nothing to fold. */
  isFolded: boolean | null;
}

const folded = signal<ReadonlySet<string>>(new Set());
/** The row that the keyboard is on. */
export const cursor = signal<string | null>(null);

export const rows = computed(() => {
  const all: Row[] = [];
  const open: { section: SectionRow; row: Row | null }[] = [];
  const add = (row: Omit<Row, "isFolded">): Row | null => {
    const parent = open.at(-1);
    if (parent?.row) parent.row.isFolded = folded.value.has(parent.row.id);
    if (parent && (!parent.row || parent.row.isFolded)) return null;
    all.push({ ...row, isFolded: null });
    return all.at(-1) ?? null;
  };
  let next = 0;
  keys.value.forEach((cell, index) => {
    while ((open.at(-1)?.section.end ?? Infinity) <= index) open.pop();
    const first = sections.value[next];
    if (!first?.opensCell || first.start > index)
      add({ id: `${cell}`, depth: open.length, cell, index, section: null });
    for (let section = first; section?.cell === index; section = sections.value[++next]) {
      open.length = Math.min(open.length, section.depth);
      open.push({ section, row: add({ id: sectionKey(section), depth: section.depth, cell, index, section }) });
    }
  });
  return all;
});

export function setFolded(id: string, isFolded: boolean): void {
  const others = [...folded.value].filter((other) => other !== id);
  folded.value = new Set(isFolded ? [...others, id] : others);
}

/** A title that holds the whole lesson stays open. */
export function foldAll(isFolded: boolean): void {
  const holdsMost = ({ start, end, depth }: SectionRow) => depth === 0 && end - start > 0.7 * keys.peek().length;
  folded.value = new Set(
    isFolded
      ? sections
          .peek()
          .filter((section) => !holdsMost(section))
          .map(sectionKey)
      : [],
  );
}

effect(() => {
  opening.value;
  foldAll(keys.peek().length > SHORT_LESSON);
});

/** The visible row that a cell is at or hidden under. */
export function rowAt(index: number): number {
  const last = rows.value.findLastIndex((row) => row.index <= index);
  const first = rows.value.findIndex((row) => row.index === index);
  return first >= 0 ? first : last;
}

/** The section that the keyboard is on, while the outline has the focus. */
export function cursorSection(): SectionRow | undefined {
  if (!document.activeElement?.closest(".outline")) return undefined;
  return rows.value.find((row) => row.id === cursor.value)?.section ?? undefined;
}
