/** The validator's findings, asked for again after every change. */

import { computed, effect, signal } from "@preact/signals";
import { asFailure, backend } from "../backend";
import type { Problems, Severity } from "../protocol";
import { indexOf, isOpen, opening, run, version } from "./lesson";
import { editing } from "./selection";

/** Long enough that half a word is not reported as an undefined name. */
const QUIET_MILLISECONDS = 250;

export const problems = signal<Problems | null>(null);
/** Why there are none: the course's configuration cannot be read. */
export const checkFailure = signal<string | null>(null);

effect(() => {
  opening.value;
  problems.value = null;
});

effect(() => {
  version.value;
  if (!isOpen.value) return;
  let isWanted = true;
  const check = async () => {
    const [found, failure] = await backend.problems().then(
      (found) => [found, null] as const,
      (error) => [null, asFailure(error).message] as const,
    );
    if (isWanted) [problems.value, checkFailure.value] = [found, failure];
  };
  const isChanging = editing.peek() !== null || run.peek().state === "busy";
  const timer = setTimeout(check, problems.peek() && isChanging ? QUIET_MILLISECONDS : 0);
  return () => {
    isWanted = false;
    clearTimeout(timer);
  };
});

// Files and the configuration may have changed while the author was in another program.
window.addEventListener("focus", () => version.value++);

export interface Mark {
  /** The index of its cell. */
  index: number;
  severity: Severity;
  message: string;
}

/** The errors and warnings of the validator and of Verify, the errors first. */
export const marks = computed(() => {
  const found = problems.value?.problems.map(({ id, severity }) => ({ ...id, severity })) ?? [];
  const all = [...(problems.value?.verdicts?.filter(({ isStale }) => !isStale) ?? []), ...found];
  return (["error", "warning"] as const).flatMap((severity) =>
    all
      .filter((it) => it.severity === severity)
      .map(({ cell, message }): Mark => ({ index: indexOf.value.get(cell ?? -1) ?? -1, severity, message })),
  );
});

export const verdicts = computed(() => new Map(problems.value?.verdicts?.map((verdict) => [verdict.cell, verdict])));
