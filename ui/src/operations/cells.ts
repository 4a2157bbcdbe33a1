/** What the author does to the selected cells and their section. */

import { pick } from "../controls/Picker";
import type { CellKind, Dragged, DropTarget, SectionRow, Side } from "../protocol";
import { act } from "../state/actions";
import { editorSelection } from "../state/editorHandle";
import { rowOf, sectionAround, sections } from "../state/lesson";
import { notice } from "../state/messages";
import { cursorSection } from "../state/outline";
import { findBar } from "../state/search";
import { active, activeIndex, edit, editing, goTo, select, selectedCells } from "../state/selection";

export async function insert(kind: CellKind, side: Side, andEdit: boolean, beside = active.value): Promise<void> {
  const cell = (await act({ type: "insert", kind, side, beside }))?.focus?.cells[0];
  if (andEdit && cell !== undefined) edit(cell);
}

export async function split(): Promise<void> {
  const offset = editorSelection()?.[0];
  if (active.value !== null && offset !== undefined) await act({ type: "split", cell: active.value, offset });
}

export function changeKind(kind: CellKind): void {
  void act({ type: "changeKind", cells: selectedCells(), kind });
}

/** The section under the outline's cursor if the outline has the focus, and otherwise the selected cells. */
function cellsOrSection(): Dragged {
  const section = cursorSection();
  return section ? { section: section.id } : { cells: selectedCells() };
}

export function nudge(side: Side): void {
  void act({ type: "nudge", what: cellsOrSection(), side });
}

export function currentSection(): SectionRow | undefined {
  return cursorSection() ?? sectionAround(activeIndex.value);
}

export function nudgeSection(side: Side): void {
  const section = currentSection();
  if (section) void act({ type: "nudge", what: { section: section.id }, side });
}

/** The keyboard's route for any drag. */
export async function moveTo(): Promise<void> {
  const what = cellsOrSection();
  const own = cursorSection();
  const isOutside = (other: SectionRow) => !own || other.start < own.start || other.start >= own.end;
  const choices = sections.value.filter(isOutside).flatMap((other) => [
    { label: `Before ${other.title}`, value: { beforeSection: other.id } as DropTarget },
    { label: `After ${other.title}`, value: { afterSection: other.id } as DropTarget },
  ]);
  const to = await pick(`Move ${own ? `“${own.title}”` : "the selected cells"} to…`, [
    ...choices,
    { label: "The end of the lesson", value: "end" },
  ]);
  if (to) await act({ type: "move", what, to });
}

export async function goToSection(): Promise<void> {
  const choices = sections.value.map((section) => ({
    label: section.title,
    hint: `cell ${section.cell + 1}`,
    value: section,
  }));
  const section = await pick("Go to a section…", choices);
  if (section) goTo(section.id.cell, true);
}

export function paste(side: Side): void {
  void act({ type: "paste", side, beside: active.value });
}

/** Esc steps back: out of the editor, then out of Find, then out of a selection of several cells. */
export function leave(): void {
  if (editing.value) editing.value = null;
  else if (findBar.value) findBar.value = null;
  else if (notice.value) notice.value = null;
  else if (active.value !== null) select([active.value]);
}

export function toggleFold(): void {
  const cells = selectedCells();
  const rows = cells.map((cell) => rowOf(cell)?.value);
  void act({ type: "foldCode", cells, fold: rows.some((row) => row?.kind === "code" && !row.folded) });
}

export function onCells(type: "delete" | "duplicate" | "merge" | "copy" | "cut" | "clearOutputs"): () => unknown {
  return () => act({ type, cells: selectedCells() });
}
