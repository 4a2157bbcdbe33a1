/** What shows while the author waits for slow work. */

import { signal } from "@preact/signals";
import { LoaderCircle } from "lucide-preact";
import type { JSX } from "preact";
import { backend } from "../backend";
import { Dialog } from "./Dialog";

/** Quicker work would only make the dialog flash. */
const QUIET_MILLISECONDS = 400;

export const awaited = signal<{ title: string; stop: (() => void) | null } | null>(null);

async function showDuring<Value>(work: Promise<Value>, title: string, stop: (() => void) | null): Promise<Value> {
  const own = { title, stop };
  const timer = setTimeout(() => {
    awaited.value = own;
  }, QUIET_MILLISECONDS);
  try {
    return await work;
  } finally {
    clearTimeout(timer);
    if (awaited.peek() === own) awaited.value = null;
  }
}

/** For work that must go on to its end, such as writing files. */
export function waitFor<Value>(title: string, work: Promise<Value>): Promise<Value> {
  return showDuring(work, title, null);
}

/** Gives `null` if the author stopped the work before it was done. */
export function waitOrStop<Value>(title: string, work: Promise<Value>): Promise<Value | null> {
  let isStopped = false;
  const stop = () => {
    isStopped = true;
    void backend.stopWork();
  };
  return showDuring(work, title, stop).catch((error) => (isStopped ? null : Promise.reject(error)));
}

export function Busy({ children }: { children: string }): JSX.Element {
  return (
    <p class="empty busy" role="status">
      <LoaderCircle size={15} class="spinning" />
      {children}
    </p>
  );
}

export function WaitingDialog(): JSX.Element | null {
  if (!awaited.value) return null;
  const { title, stop } = awaited.value;
  return (
    <Dialog key={title} label={title} class="dialog waiting" onCancel={() => stop?.()}>
      <Busy>{title}</Busy>
      {stop && (
        <button type="button" class="button" data-first onClick={stop}>
          Stop
        </button>
      )}
    </Dialog>
  );
}
