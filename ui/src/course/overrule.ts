/** Saying what a notebook is, where the course's reading has it wrong. */

import { asFailure, backend } from "../backend";
import type { Choice } from "../controls/choices";
import { pick } from "../controls/Picker";
import type { LessonView, NotebookPlace } from "../protocol";
import { send } from "../state/actions";
import { tellFailure } from "../state/messages";

export interface Notebook {
  path: string;
  name: string;
}

/** What it is taken for now. A doubtful lesson is one whose name says that it may hold answers. */
export type Taken = "lesson" | "doubtful" | "companion" | "setAside" | "leftOut";

type Option = "lesson" | "companion" | "leftOut";

export function optionsFor(taken: Taken, hasOtherLessons: boolean): Choice<Option>[] {
  const options: Choice<Option>[] = [];
  if (taken !== "lesson") {
    const label = taken === "doubtful" ? "Keep It as a Lesson" : "Make It a Lesson";
    options.push({ label, hint: "Students get it, and it feeds the toolkit", value: "lesson" });
  }
  if (hasOtherLessons) {
    options.push({ label: "Make It a Companion Of…", hint: "It goes with another lesson", value: "companion" });
  }
  if (hasOtherLessons && taken !== "leftOut") {
    options.push({ label: "Leave It Out", hint: "The file stays, and no export has it", value: "leftOut" });
  }
  return options;
}

export async function place(notebook: Notebook, where: NotebookPlace): Promise<void> {
  const notChanged = (error: unknown) => tellFailure("The course was not changed", asFailure(error));
  await send(() => backend.overrule(notebook.path, where)).catch(notChanged);
}

/** `lessons` are the main notebooks of the whole course. */
export async function askWhatItIs(notebook: Notebook, taken: Taken, lessons: LessonView[]): Promise<void> {
  const others = lessons.filter(({ path }) => path !== notebook.path);
  const option = await pick(`What is ${notebook.name}?`, optionsFor(taken, others.length > 0));
  if (option === null) return;
  if (option !== "companion") return place(notebook, option);
  const owners = others.map(({ path, name, title }) => ({ label: name, hint: title ?? undefined, value: path }));
  const owner = await pick(`Which lesson does ${notebook.name} go with?`, owners);
  if (owner !== null) await place(notebook, { companionOf: owner });
}
