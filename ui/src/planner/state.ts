/** The plan that is open. Every answer is saved as it is typed, so the planner can be left at any time. */

import { effect, signal } from "@preact/signals";
import { asFailure, backend } from "../backend";
import type { ChapterChange, Curriculum, Failure, PlanStep, PlanView } from "../protocol";
import { send } from "../state/actions";
import { opening, showsCourse } from "../state/lesson";
import { ask, tellFailure } from "../state/messages";

export type Step = PlanStep | "review";

export const planner = signal<PlanView | null>(null);
export const step = signal<Step>("audience");
export const openChapter = signal<number | null>(null);
export const saving = signal(0);
/** Why the last answer is not in the file. */
export const unsaved = signal<Failure | null>(null);

let queue: Promise<void> = Promise.resolve();

// Opening a lesson puts the planner away.
effect(() => {
  void opening.value;
  if (!unsaved.peek()) planner.value = null;
});

export const folderOf = (path: string): string => path.replace(/[^/\\]*$/, "");

/** It resumes at the first step that has something missing. */
export async function openPlanner(folder: string | null = null): Promise<void> {
  await queue;
  const view = await backend
    .openPlan(folder)
    .catch((error: unknown) => tellFailure("The plan could not be opened", asFailure(error)));
  if (!view) return;
  step.value = view.checklist.find((check) => !check.passes)?.step ?? "review";
  openChapter.value = null;
  unsaved.value = null;
  planner.value = view;
}

export function save(change: ChapterChange | null = null, overwrite = false): Promise<void> {
  saving.value++;
  queue = queue.then(async () => {
    const sent = planner.value?.draft;
    const isSuperseded = saving.value > 1 && !change && !overwrite;
    try {
      if (!sent || isSuperseded) return;
      const view = await backend.savePlan(sent, change, overwrite);
      const typed = planner.value?.draft.plan;
      if (typed)
        planner.value = typed === sent.plan || change ? view : { ...view, draft: { ...view.draft, plan: typed } };
      unsaved.value = null;
    } catch (error) {
      unsaved.value = asFailure(error);
    } finally {
      saving.value--;
    }
  });
  return queue;
}

export function answer(part: Partial<Curriculum>): void {
  const view = planner.value;
  if (!view) return;
  planner.value = { ...view, draft: { ...view.draft, plan: { ...view.draft.plan, ...part } } };
  void save();
}

export async function leavePlanner(): Promise<void> {
  await queue;
  const question = {
    title: "Leave without your last answers?",
    message: `They are not saved: ${unsaved.value?.message}`,
    answers: ["Leave", "Cancel"],
    dangerous: "Leave",
  };
  if (unsaved.value && (await ask(question)) !== "Leave") return;
  unsaved.value = null;
  planner.value = null;
}

export async function writeSpecs(outline: string): Promise<boolean> {
  await queue;
  try {
    if (unsaved.value) throw unsaved.value;
    const objection = await backend.writeSpecs(outline, false);
    if (objection === null) return true;
    const reply = await ask({
      title: "Put the plan’s words in the specs?",
      message: `${objection}. Its comments and extra keys would be kept. Other specs may differ too.`,
      answers: ["Use the Plan", "Cancel"],
      dangerous: "Use the Plan",
    });
    return reply === "Use the Plan" && (await backend.writeSpecs(outline, true)) === null;
  } catch (error) {
    await tellFailure("The specs were not written", asFailure(error));
    return false;
  }
}

export async function buildChapter(outline: string, number: string): Promise<void> {
  const notBuilt = (error: unknown) => tellFailure("The lesson was not built", asFailure(error));
  if (!(await writeSpecs(outline)) || !(await send(() => backend.buildChapter(outline, number)).catch(notBuilt)))
    return;
  showsCourse.value = false;
  planner.value = null;
}

export function goTo(wanted: Step): void {
  step.value = wanted;
}
