/** The plan that is open. Every answer is saved as it is typed, so the planner can be left at any time. */

import { effect, signal } from "@preact/signals";
import { asFailure, backend } from "../backend";
import { chooseVersion } from "../controls/CompareDialog";
import type { ChapterChange, Curriculum, Failure, OnDisk, PlanStep, PlanView } from "../protocol";
import { send } from "../state/actions";
import { opening, planOnDisk, showsCourse } from "../state/lesson";
import { ask, say, tellFailure } from "../state/messages";

export type Step = PlanStep | "review";

export const planner = signal<PlanView | null>(null);
export const step = signal<Step>("audience");
export const openChapter = signal<number | null>(null);
export const saving = signal(0);
/** Why the last answer is not in the file. */
export const unsaved = signal<Failure | null>(null);
/** What is wrong with the file, while no answer is waiting to be saved. */
export const fileTrouble = signal<Failure | null>(null);

let queue: Promise<void> = Promise.resolve();

// Opening a lesson puts the planner away.
effect(() => {
  void opening.value;
  if (!unsaved.peek() && saving.peek() === 0) planner.value = null;
});

effect(() => {
  const news = planOnDisk.value;
  if (news) queue = queue.then(() => followFile(news.onDisk));
});

async function followFile(onDisk: OnDisk): Promise<void> {
  const edited = planner.value?.edited;
  if (!edited || saving.value > 0) return;
  if (unsaved.value) return void save();
  if (onDisk === "deleted") {
    fileTrouble.value = { message: "The plan’s file was deleted or moved.", isChangedOnDisk: false };
    return;
  }
  try {
    const view = await backend.openPlan(folderOf(edited.path));
    // An answer that was typed meanwhile meets the change when it is saved.
    if (!view || planner.value?.edited !== edited) return;
    take(view);
    say("Reloaded the plan, which another program changed");
  } catch (error) {
    fileTrouble.value = { ...asFailure(error), isChangedOnDisk: true };
  }
}

function take(view: PlanView): void {
  unsaved.value = fileTrouble.value = null;
  planner.value = view;
}

function begin(view: PlanView): void {
  step.value = view.checklist.find((check) => !check.passes)?.step ?? "review";
  openChapter.value = null;
  take(view);
}

/** Goes on with answers that were recovered. */
export function resumePlan(view: PlanView): void {
  begin(view);
  void save();
}

export async function comparePlan(): Promise<void> {
  await queue;
  const comparison = await backend.comparePlan();
  const keep = await chooseVersion("The plan", comparison);
  if (keep === null) return;
  try {
    const [view, copy] = await backend.keepPlanVersion(keep, comparison.seen);
    take(view);
    if (copy !== null) say(`Your version is in ${copy}`);
  } catch (error) {
    const failure = asFailure(error);
    await (failure.isChangedOnDisk ? comparePlan() : tellFailure("The plan was not saved", failure));
  }
}

const folderOf = (path: string): string => path.replace(/[^/\\]*$/, "");

/** It resumes at the first step that has something missing. */
export async function openPlanner(folder: string | null = null): Promise<void> {
  if (!(await mayLeavePlan("Leave"))) return;
  const view = await backend
    .openPlan(folder)
    .catch((error: unknown) => tellFailure("The plan could not be opened", asFailure(error)));
  if (view) begin(view);
}

export function save(change: ChapterChange | null = null): Promise<void> {
  saving.value++;
  queue = queue.then(async () => {
    const sent = planner.value?.edited;
    const isSuperseded = saving.value > 1 && !change;
    try {
      if (!sent || isSuperseded) return;
      const view = await backend.savePlan(sent, change);
      const typed = planner.value?.edited.plan;
      if (typed)
        planner.value = typed === sent.plan || change ? view : { ...view, edited: { ...view.edited, plan: typed } };
      unsaved.value = fileTrouble.value = null;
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
  planner.value = { ...view, edited: { ...view.edited, plan: { ...view.edited.plan, ...part } } };
  void save();
}

/** Asks, if there are answers that could not be saved. */
export async function mayLeavePlan(verb: "Leave" | "Quit"): Promise<boolean> {
  await queue;
  const question = {
    title: `${verb} without your last answers?`,
    message: `They are not saved: ${unsaved.value?.message}`,
    answers: [verb, "Cancel"],
    dangerous: verb,
  };
  return !unsaved.value || (await ask(question)) === verb;
}

export async function leavePlanner(): Promise<void> {
  if (!(await mayLeavePlan("Leave"))) return;
  unsaved.value = null;
  planner.value = null;
  await backend.leavePlan();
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
