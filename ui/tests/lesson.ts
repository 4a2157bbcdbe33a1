/** What the backend would say of a small lesson. A cell's key is its number, from 1. */

import { expect, vi } from "vitest";
import type { CellKey, CellRow, Notice, SectionRow, Status, Update } from "../src/protocol";
import { apply } from "../src/state/actions";
import { NO_KERNEL } from "../src/state/lesson";
import { question } from "../src/state/messages";

export const SAVED: Status = {
  id: 1,
  name: "a.ipynb",
  path: "/course/a.ipynb",
  language: "python",
  isModified: false,
  isFormat3: false,
  onDisk: null,
  draftTrouble: null,
  undo: null,
  redo: null,
  canPaste: false,
  minutes: 1,
};

export const UNDOABLE: Notice = { title: "Moved a part", details: [], cautions: [], canUndo: true };

export function row(key: CellKey, label = `cell ${key}`): CellRow {
  return {
    key,
    label,
    revision: 1,
    outputs: null,
    kind: "code",
    role: null,
    tags: [],
    count: null,
    folded: false,
    lines: 1,
  };
}

/** A section whose heading opens the cell at index `start`. */
export function section(title: string, depth: number, start: number, end: number): SectionRow {
  return {
    id: { cell: start + 1, nth: 0 },
    title,
    depth,
    cell: start,
    start,
    end,
    opensCell: true,
    isPart: false,
    isOptional: false,
  };
}

export function update(change: Partial<Update> = {}): Update {
  return {
    isFresh: false,
    showsCourse: false,
    othersUnsaved: [],
    status: SAVED,
    splice: null,
    rows: [],
    sections: null,
    run: NO_KERNEL,
    recent: [],
    focus: null,
    notice: null,
    job: null,
    warnings: [],
    planOnDisk: null,
    ...change,
  };
}

export async function openLesson(cellCount: number, sections: SectionRow[] = []): Promise<void> {
  const keys = Array.from({ length: cellCount }, (_, index) => index + 1);
  const rows = keys.map((key) => row(key));
  await apply(update({ isFresh: true, splice: { at: 0, removed: 0, keys }, rows, sections }));
}

/** Waits for a question with this title, and presses one of its buttons. */
export async function reply(title: string, answer: string): Promise<void> {
  await vi.waitFor(() => expect(question.value?.title).toBe(title));
  expect(question.value?.answers).toContain(answer);
  question.value?.settle(answer);
}

/** An answer of the backend that comes when the test says so. */
export function heldBack<Value>(): { answer: Promise<Value>; release: (value: Value) => void } {
  let release = (_: Value) => {};
  const answer = new Promise<Value>((resolve) => {
    release = resolve;
  });
  return { answer, release };
}
