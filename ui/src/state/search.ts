/** Find and replace. */

import { effect, signal } from "@preact/signals";
import { asFailure, backend } from "../backend";
import type { Matches, Query, Span } from "../protocol";
import { act, settled } from "./actions";
import { indexOf, isOpen, version } from "./lesson";
import { activeIndex, edit, reveal } from "./selection";

/** A new object each time, so that asking again puts the cursor back in the field. */
export const findBar = signal<{ replacing: boolean } | null>(null);
export const query = signal<Query>({ text: "", matchCase: false, wholeWord: false, isRegex: false });
export const matches = signal<Matches>({ spans: [], hasMore: false });
export const queryError = signal<string | null>(null);
export const current = signal<Span | null>(null);

async function search(): Promise<void> {
  const asked = query.peek();
  let found: Matches = { spans: [], hasMore: false };
  let error: string | null = null;
  if (findBar.peek() && isOpen.peek() && asked.text) {
    await settled();
    try {
      found = await backend.find(asked);
    } catch (failure) {
      error = asFailure(failure).message;
    }
  }
  if (asked !== query.peek()) return;
  matches.value = found;
  queryError.value = error;
}

effect(() => {
  if (findBar.value) version.value;
  void search();
});

/** The matches are in the order of the lesson, so this is how many come before a place. */
function countBefore(cell: number, offset: number): number {
  const isBefore = (span: Span) => ((indexOf.value.get(span.cell) ?? 0) - cell || span.from - offset) < 0;
  return matches.value.spans.findLastIndex(isBefore) + 1;
}

function show(nth: number): void {
  const span = matches.value.spans.at(nth % matches.value.spans.length) ?? null;
  current.value = span;
  if (span) {
    edit(span.cell, [span.from, span.to], false);
    reveal(span.cell);
  }
}

/** Searches from the current match if the author is still in its cell, and otherwise from the active cell. */
function place(): number | null {
  const span = current.value;
  return span && indexOf.value.get(span.cell) === activeIndex.value ? span.from : null;
}

export async function changeQuery(change: Partial<Query>): Promise<void> {
  query.value = { ...query.value, ...change };
  await search();
  show(countBefore(activeIndex.value, place() ?? 0));
}

export async function findNext(direction: 1 | -1): Promise<void> {
  findBar.value ??= { replacing: false };
  await search();
  const offset = place();
  const before = countBefore(activeIndex.value, offset === null ? 0 : offset + Math.max(direction, 0));
  show(direction === 1 ? before : before - 1);
}

export async function replace(text: string, all: boolean): Promise<void> {
  const only = matches.value.spans.find(
    (span) => span.cell === current.value?.cell && span.from === current.value.from,
  );
  if (!all && !only) return findNext(1);
  const following = matches.value.spans.length - (only ? matches.value.spans.indexOf(only) : 0) - 1;
  await act({ type: "replace", query: query.value, with: text, only: all ? null : (only ?? null) });
  await search();
  // Counting from the end steps over any matches in the text that was put in.
  if (!all) show(matches.value.spans.length - following);
}
