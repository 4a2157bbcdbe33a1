/** The validator's findings, asked for again after every change. */

import { computed, effect, signal } from "@preact/signals";
import { asFailure, backend } from "../backend";
import type { Problem, Problems } from "../protocol";
import { indexOf, isOpen, opening, version } from "./lesson";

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
  const timer = setTimeout(check, problems.peek() ? QUIET_MILLISECONDS : 0);
  return () => {
    isWanted = false;
    clearTimeout(timer);
  };
});

// Files and the configuration may have changed while the author was in another program.
window.addEventListener("focus", () => version.value++);

/** The errors and warnings, the gravest first, with the index of their cell. */
export const marked = computed(() => {
  const all = problems.value?.problems.filter(({ severity, id }) => severity !== "hint" && id.cell !== null) ?? [];
  return all.map((problem): [number, Problem] => [indexOf.value.get(problem.id.cell ?? -1) ?? -1, problem]);
});
