/** The HTML of cells, fetched when they come into view and kept for a while. */

import { type Signal, signal } from "@preact/signals";
import { backend } from "../backend";
import type { CellKey, Piece, Rendered, Revision } from "../protocol";

/** About twenty screens of cells. */
const KEPT = 400;

interface Slot {
  shown: Signal<Rendered | null>;
  asked: Revision | null;
}

const slots = new Map<string, Slot>();
const waiting = new Map<string, [CellKey, Piece]>();
let fetching: Promise<void> | null = null;

function slotOf(cell: CellKey, piece: Piece): Slot {
  const name = `${cell} ${piece}`;
  const slot = slots.get(name) ?? { shown: signal(null), asked: null };
  // A map keeps its keys in the order of insertion, so the first is the one unused for longest.
  slots.delete(name);
  slots.set(name, slot);
  if (slots.size > KEPT) slots.delete(slots.keys().next().value ?? "");
  return slot;
}

/** What there is to show now. If that is not `revision`, it is asked for, and the signal changes when it comes. */
export function rendered(cell: CellKey, piece: Piece, revision: Revision): Signal<Rendered | null> {
  const slot = slotOf(cell, piece);
  if (slot.asked !== revision) {
    slot.asked = revision;
    waiting.set(`${cell} ${piece}`, [cell, piece]);
    fetching ??= Promise.resolve().then(fetchWaiting);
  }
  return slot.shown;
}

/** One request at a time, newest cells first, so that a fast scroll does not queue up what it has passed. */
async function fetchWaiting(): Promise<void> {
  try {
    while (waiting.size > 0) {
      const wanted = [...waiting].slice(-48);
      for (const [name] of wanted) waiting.delete(name);
      for (const piece of await backend.render(wanted.map(([, request]) => request))) {
        const slot = slots.get(`${piece.key} ${piece.piece}`);
        if (slot) slot.shown.value = piece;
      }
    }
  } finally {
    fetching = null;
  }
}

export async function whenRendered(): Promise<void> {
  await fetching;
}

export function forgetRendered(): void {
  slots.clear();
  waiting.clear();
}
