/** Which cells are selected, and which one is being edited. */

import { batch, computed, signal } from "@preact/signals";
import type { CellKey } from "../protocol";
import { indexOf, keys } from "./lesson";

/** The cell that commands act on, and that a range grows from. */
export const active = signal<CellKey | null>(null);
export const selected = signal<ReadonlySet<CellKey>>(new Set());
let anchor: CellKey | null = null;

export interface Editing {
  cell: CellKey;
  /** Where the cursor or the selection is to go. `null` leaves it where it is. */
  range: [number, number] | null;
  /** Find shows a match in the editor while the author goes on typing in its own field. */
  takesFocus: boolean;
}
export const editing = signal<Editing | null>(null);

/** A request to scroll. Each is a new object, so that asking twice scrolls twice. */
export const revealed = signal<{ cell: CellKey; atTop: boolean } | null>(null);
/** The index of the cell at the top of the view. */
export const topCell = signal(0);

export const activeIndex = computed(() => (active.value === null ? -1 : (indexOf.value.get(active.value) ?? -1)));

export function selectedCells(): CellKey[] {
  return [...selected.value];
}

export function select(cells: CellKey[]): void {
  batch(() => {
    anchor = active.value = cells[0] ?? null;
    selected.value = new Set(cells);
    if (editing.value?.cell !== anchor || cells.length > 1) editing.value = null;
  });
}

export function extendTo(cell: CellKey): void {
  const to = indexOf.value.get(cell) ?? 0;
  const from = indexOf.value.get(anchor ?? cell) ?? to;
  batch(() => {
    selected.value = new Set(keys.value.slice(Math.min(from, to), Math.max(from, to) + 1));
    active.value = cell;
    editing.value = null;
  });
}

/** A click, with Shift for a range and Ctrl or ⌘ for one cell more or less. */
export function selectByClick(cell: CellKey, event: MouseEvent): void {
  if (event.shiftKey) {
    extendTo(cell);
  } else if (event.ctrlKey || event.metaKey) {
    const others = selectedCells().filter((other) => other !== cell);
    select(selected.value.has(cell) && others.length > 0 ? others : [cell, ...others]);
  } else {
    select([cell]);
  }
}

export function reveal(cell: CellKey, atTop = false): void {
  revealed.value = { cell, atTop };
}

export function goTo(cell: CellKey, atTop = false): void {
  select([cell]);
  reveal(cell, atTop);
}

export function edit(cell: CellKey, range: [number, number] | null = null, takesFocus = true): void {
  batch(() => {
    select([cell]);
    editing.value = { cell, range, takesFocus };
  });
}

/** Moves to a neighbouring cell, and returns it if there is one. */
export function step(by: number, extend = false): CellKey | undefined {
  const cell = keys.value[Math.max(0, Math.min(keys.value.length - 1, activeIndex.value + by))];
  if (cell === undefined || cell === active.value) return undefined;
  if (extend) extendTo(cell);
  else select([cell]);
  reveal(cell);
  return cell;
}

/** Forgets cells that have left the lesson. */
export function dropMissing(): void {
  const present = selectedCells().filter((cell) => indexOf.value.has(cell));
  if (present.length < selected.value.size || present.length === 0) {
    select(present.length > 0 ? present : keys.value.slice(0, 1));
  }
}
