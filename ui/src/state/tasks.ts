/** Slow work that goes on while the author writes. It is shown in a card, and never takes the keys. */

import { signal } from "@preact/signals";
import { backend } from "../backend";
import type { WorkId } from "../protocol";
import { dialog, question } from "./messages";

/** Quicker work would only make its card flash. */
export const QUIET_MILLISECONDS = 400;

export interface Task {
  title: string;
  /** `null` for work that must go on to its end, such as writing files. */
  stop: (() => void) | null;
  /** Is there once the work is done, and waits to ask the author something. */
  resume: (() => void) | null;
}

export const tasks = signal<Task[]>([]);

export interface TaskOptions<Value> {
  stop?: () => void;
  /** Is called when the card appears. */
  onSlow?: () => void;
  /** Whether a dialog follows this result. If this is given, one follows a failure too. */
  opensDialog?: (value: Value) => boolean;
}

let keysPressed = 0;
window.addEventListener("keydown", () => keysPressed++, { capture: true });

let lastWorkId = 0;

export function newWorkId(): WorkId {
  return ++lastWorkId;
}

function showTask(task: Task): void {
  tasks.value = [...tasks.peek(), task];
}

function hideTask(task: Task): void {
  tasks.value = tasks.peek().filter((other) => other !== task);
}

function untilResumed(title: string): Promise<void> {
  return new Promise((resolve) => {
    const resume = () => {
      hideTask(task);
      resolve();
    };
    const task: Task = { title, stop: null, resume };
    showTask(task);
  });
}

/** A dialog that opened under the author's fingers would be answered by their next Enter, so it waits to be asked for. */
export async function inBackground<Value>(
  title: string,
  work: Promise<Value>,
  { stop, onSlow, opensDialog }: TaskOptions<Value> = {},
): Promise<Value> {
  const task: Task = { title, stop: stop ?? null, resume: null };
  let keysWhenShown: number | null = null;
  const timer = setTimeout(() => {
    keysWhenShown = keysPressed;
    showTask(task);
    onSlow?.();
  }, QUIET_MILLISECONDS);
  const [result] = await Promise.allSettled([work]);
  clearTimeout(timer);
  hideTask(task);

  const needsAuthor = opensDialog && (result.status === "rejected" || opensDialog(result.value));
  const isAuthorBusy = keysWhenShown !== null && (keysPressed > keysWhenShown || dialog.peek() || question.peek());
  if (needsAuthor && isAuthorBusy) await untilResumed(title);
  return work;
}

/** Gives `null` if the author stopped the work before it was done. */
export function inBackgroundOrStop<Value>(
  title: string,
  begin: (work: WorkId) => Promise<Value>,
  opensDialog: (value: Value) => boolean,
): Promise<Value | null> {
  const id = newWorkId();
  let isStopped = false;
  const stop = () => {
    isStopped = true;
    void backend.stopWork(id);
  };
  const work = begin(id).catch((error) => (isStopped ? null : Promise.reject(error)));
  return inBackground(title, work, { stop, opensDialog: (value) => value !== null && opensDialog(value) });
}
