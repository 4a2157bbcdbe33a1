/** Sends changes to the backend, strictly in order, and applies what comes back. */

import { batch, signal } from "@preact/signals";
import { backend } from "../backend";
import type { Action, CellKey, JobTicket, Revision, Update } from "../protocol";
import { fileMoves, rowOf, run, takeUpdate, version } from "./lesson";
import { notice, reportFailure } from "./messages";
import { forgetRendered, rendered, whenRendered } from "./rendered";
import { dropMissing, edit, editing, reveal, select } from "./selection";
import { inBackground } from "./tasks";

let queue: Promise<unknown> = Promise.resolve();
/** How many calls have not been answered yet. */
export const pending = signal(0);

/** The jobs that have begun and are not finished. */
const jobs = new Set<Promise<Update | null>>();

/**
 * Rejects if the call does, and gives `null` if a dialog was cancelled. The slow part of a change is done outside the
 * queue, so later actions may overtake it; `onSlow` is called if it takes long enough to be shown.
 */
export async function send(call: () => Promise<Update | null>, onSlow?: () => void): Promise<Update | null> {
  let job: Promise<Update | null> | undefined;
  const update = await enqueue(async () => {
    const update = await call();
    if (update?.job) job = beginJob(update.job, onSlow);
    return update;
  });
  return job ?? update;
}

function enqueue(call: () => Promise<Update | null>): Promise<Update | null> {
  pending.value++;
  const result = queue.then(call).then(async (update) => {
    if (update) await apply(update);
    return update;
  });
  queue = result.catch(() => {}).then(() => pending.value--);
  return result;
}

function beginJob(ticket: JobTicket, onSlow?: () => void): Promise<Update | null> {
  const job = carryOut(ticket, onSlow);
  const forget = () => jobs.delete(job);
  jobs.add(job);
  job.then(forget, forget);
  return job;
}

async function carryOut({ id, title, movesFiles }: JobTicket, onSlow?: () => void): Promise<Update | null> {
  await inBackground(title, backend.workOnJob(id), { onSlow });
  const update = await send(() => backend.finishJob(id), onSlow);
  if (movesFiles) {
    fileMoves.value++;
    version.value++;
  }
  return update;
}

/** Waits for the queue, and for the slow part of every change in it. */
export async function finished(): Promise<void> {
  await queue;
  await Promise.allSettled(jobs);
}

export async function settled(): Promise<void> {
  await queue;
}

/** A failure is shown to the author. */
export function act(action: Action): Promise<Update | null> {
  return send(() => backend.act(action)).catch(reportFailure);
}

let isPollWaiting = false;

/** The backend has news from a kernel or from the disk. Wakes that come while one waits its turn are answered together. */
export function poll(): void {
  if (isPollWaiting) return;
  isPollWaiting = true;
  const ask = async () => {
    isPollWaiting = false;
    await apply(await backend.poll());
  };
  // It keeps its place in the order, but is not the author's doing, so keys need not wait for it.
  queue = queue.then(ask).catch(reportFailure);
}

let unsent: { cell: CellKey; source: string } | null = null;

/** Keystrokes that come faster than the answers are sent as one. */
export function type(cell: CellKey, source: string, seen: Revision): void {
  if (unsent?.cell === cell && unsentIsLast()) {
    unsent.source = source;
    return;
  }
  const typed = { cell, source, seen };
  unsent = typed;
  send(() => {
    if (unsent === typed) unsent = null;
    return backend.act({ type: "type", ...typed });
  }).catch(reportFailure);
  const ownPlace = queue;
  unsentIsLast = () => queue === ownPlace;
}
let unsentIsLast = (): boolean => false;

export async function apply(update: Update): Promise<void> {
  const first = update.focus?.cells[0];
  batch(() => {
    if (update.isFresh) forgetRendered();
    // Its Undo button would now take back something else.
    if (update.notice || update.isFresh || update.splice || (update.rows.length > 0 && notice.value?.canUndo)) {
      notice.value = update.notice;
    }
    if (update.warnings.length > 0) reportFailure(update.warnings.join(" "));
    const asking = update.run.prompt && !run.value.prompt ? update.run.running : null;
    takeUpdate(update);
    if (asking !== null) reveal(asking);
    if (update.focus && first !== undefined) {
      const { cells, cursor } = update.focus;
      if (cursor !== null) edit(first, [cursor, cursor]);
      else select(cells);
      if (editing.value?.cell !== first || update.splice) reveal(first);
    }
    dropMissing();
  });
  // Keys that were pressed meanwhile may need the editor, and the editor needs the text.
  const row = first === undefined ? undefined : rowOf(first)?.value;
  if (row) {
    rendered(row.key, "source", row.revision);
    await whenRendered();
  }
}
