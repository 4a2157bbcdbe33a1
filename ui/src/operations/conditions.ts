/** What must be in view for a command to be enabled. */

import { isOpen, showsCourse } from "../state/lesson";
import { active } from "../state/selection";
import { planner } from "./plan";

export function hasLesson(): boolean {
  return isOpen.value && !planner.value;
}

export function hasCell(): boolean {
  return active.value !== null && !showsCourse.value && !planner.value;
}
