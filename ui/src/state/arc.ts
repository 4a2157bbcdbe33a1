/** The arc that the open lesson is in. It is read again for each lesson that comes into view. */

import { computed, effect, signal } from "@preact/signals";
import { backend } from "../backend";
import type { ArcModules } from "../protocol";
import { fileMoves, showsCourse, status } from "./lesson";

const lessonPath = computed(() => status.value?.path ?? null);
const answered = signal<{ arc: ArcModules | null; path: string | null }>({ arc: null, path: null });

effect(() => {
  fileMoves.value;
  const path = lessonPath.value;
  if (path === null || showsCourse.value) return;
  let isWanted = true;
  // The course view is where a course that cannot be read says why.
  const answer = backend.arcModules().catch(() => null);
  void answer.then((arc) => {
    if (isWanted) answered.value = { arc, path };
  });
  return () => {
    isWanted = false;
  };
});

/** Until the answer comes, the last one serves for any of its modules, so that the list stands still. */
export const openArc = computed((): ArcModules | null => {
  const { arc, path } = answered.value;
  if (!arc || path === lessonPath.value) return arc;
  const current = arc.modules.findIndex((module) => module.path === lessonPath.value);
  return current < 0 ? null : { ...arc, current };
});
