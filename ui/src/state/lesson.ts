/** What the backend has told the page about the open lesson. Nothing here is derived from a cell's text. */

import { computed, type Signal, signal } from "@preact/signals";
import type { CellKey, CellRow, OnDisk, Recent, RunStatus, SectionRow, Status, Update } from "../protocol";

export const status = signal<Status | null>(null);
export const recent = signal<Recent[]>([]);
/** The paths of the lessons behind this one that have unsaved edits. */
export const othersUnsaved = signal<string[]>([]);
/** What another program last did to the open plan. Each is a new object, so that the same news twice is heard twice. */
export const planOnDisk = signal<{ onDisk: OnDisk } | null>(null);
/** The course view hides the lesson. */
export const showsCourse = signal(false);
export const keys = signal<CellKey[]>([]);
export const sections = signal<SectionRow[]>([]);
export const NO_KERNEL: RunStatus = {
  state: "off",
  kernel: null,
  running: null,
  queued: [],
  prompt: null,
  trouble: null,
  verifying: null,
  setup: null,
};
export const run = signal<RunStatus>(NO_KERNEL);
export const queued = computed(() => new Set(run.value.queued));
/** Counts the updates that changed something, for whatever must then be asked again. */
export const version = signal(0);
/** Counts the lessons that were opened. */
export const opening = signal(0);
/** Counts the steps that renamed or rewrote the course's files. */
export const fileMoves = signal(0);

/** A signal for each cell, so that typing in one wakes no other. */
const rows = new Map<CellKey, Signal<CellRow>>();

export const indexOf = computed(() => new Map(keys.value.map((key, index) => [key, index])));
export const isOpen = computed(() => status.value !== null);

export function rowOf(key: CellKey): Signal<CellRow> | undefined {
  return rows.get(key);
}

export function sectionKey(section: SectionRow): string {
  return `${section.id.cell}.${section.id.nth}`;
}

/** The innermost section that a cell starts in. */
export function sectionAround(cell: number): SectionRow | undefined {
  return sections.value.findLast(
    ({ start, end, opensCell }) => (opensCell ? start <= cell : start < cell) && cell < end,
  );
}

export function takeUpdate(update: Update): void {
  if (update.isFresh) {
    rows.clear();
    keys.value = [];
    sections.value = [];
    opening.value++;
  }
  for (const row of update.rows) {
    const known = rows.get(row.key);
    if (known) known.value = row;
    else rows.set(row.key, signal(row));
  }
  if (update.splice) {
    const { at, removed, keys: inserted } = update.splice;
    keys.value = keys.value.slice(0, at).concat(inserted, keys.value.slice(at + removed));
  }
  if (update.sections) sections.value = update.sections;
  if (JSON.stringify(update.recent) !== JSON.stringify(recent.value)) recent.value = update.recent;
  if (update.isFresh || update.splice || update.rows.length > 0 || update.status?.undo !== status.value?.undo) {
    version.value++;
  }
  if (run.value.verifying && !update.run.verifying) version.value++;
  if (JSON.stringify(update.run) !== JSON.stringify(run.value)) run.value = update.run;
  if (update.othersUnsaved.join() !== othersUnsaved.value.join()) othersUnsaved.value = update.othersUnsaved;
  // A command that moves the selection must not do so out of sight.
  if (update.showsCourse || update.focus || !update.status) showsCourse.value = update.showsCourse;
  if (update.planOnDisk) planOnDisk.value = { onDisk: update.planOnDisk };
  status.value = update.status;
}
