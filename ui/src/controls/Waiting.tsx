/** What shows while there is nothing for the author to do but wait. */

import { signal } from "@preact/signals";
import { LoaderCircle } from "lucide-preact";
import type { JSX } from "preact";
import { QUIET_MILLISECONDS } from "../state/tasks";
import { Dialog } from "./Dialog";

export const awaited = signal<string | null>(null);

/** Holds the whole window, and so is only for work that replaces what is open. */
export async function waitFor<Value>(title: string, work: Promise<Value>): Promise<Value> {
  const timer = setTimeout(() => {
    awaited.value = title;
  }, QUIET_MILLISECONDS);
  try {
    return await work;
  } finally {
    clearTimeout(timer);
    awaited.value = null;
  }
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
  return (
    <Dialog label={awaited.value} class="dialog waiting" onCancel={() => {}}>
      <Busy>{awaited.value}</Busy>
    </Dialog>
  );
}
