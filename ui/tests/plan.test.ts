import { beforeEach, expect, test, vi } from "vitest";
import { backend } from "../src/backend";
import {
  answer,
  fileTrouble,
  leavePlanner,
  openPlanner,
  planner,
  saving,
  step,
  unsaved,
  writeSpecs,
} from "../src/operations/plan";
import type { Curriculum, PlanView } from "../src/protocol";
import { apply } from "../src/state/actions";
import { heldBack, openLesson, reply, update } from "./lesson";

const DISK_FULL = { message: "the disk is full", isChangedOnDisk: false };

/** The planner's state passes a plan on unread, so its style rules stand for all of it. */
function view(rules: string[], saved = "first"): PlanView {
  const plan = { style_rules: rules } as Curriculum;
  return {
    edited: { path: "/course/curriculum.yaml", base: "", saved, plan },
    checklist: [
      { title: "Audience", step: "audience", faults: [], passes: true },
      { title: "Chapters", step: "chapters", faults: ["none yet"], passes: false },
    ],
  };
}

function allSaved(): Promise<void> {
  return vi.waitFor(() => expect(saving.value).toBe(0));
}

beforeEach(async () => {
  unsaved.value = null;
  vi.spyOn(backend, "openPlan").mockResolvedValue(view([]));
  vi.spyOn(backend, "leavePlan").mockResolvedValue(null);
  await openPlanner();
});

test("the planner resumes at the first step that lacks something", () => {
  expect(step.value).toBe("chapters");
});

test("answers that wait together are saved as one", async () => {
  vi.spyOn(backend, "savePlan").mockResolvedValue(view(["abc"]));
  for (const typed of ["a", "ab", "abc"]) answer({ style_rules: [typed] });
  await allSaved();
  expect(backend.savePlan).toHaveBeenCalledExactlyOnceWith(view(["abc"]).edited, null);
});

test("what is typed during a save is kept, and is saved on top of it", async () => {
  const first = heldBack<PlanView>();
  vi.spyOn(backend, "savePlan")
    .mockReturnValueOnce(first.answer)
    .mockResolvedValue(view(["ab"], "third"));
  answer({ style_rules: ["a"] });
  await vi.waitFor(() => expect(backend.savePlan).toHaveBeenCalled());
  answer({ style_rules: ["ab"] });
  first.release(view(["a"], "second"));
  await allSaved();
  expect(backend.savePlan).toHaveBeenLastCalledWith(view(["ab"], "second").edited, null);
});

test("an answer that could not be saved is dropped only if the author agrees", async () => {
  vi.spyOn(backend, "savePlan").mockRejectedValue(DISK_FULL);
  answer({ style_rules: ["a"] });
  await Promise.all([leavePlanner(), reply("Leave without your last answers?", "Cancel")]);
  await openLesson(1);
  expect(planner.value?.edited.plan.style_rules).toEqual(["a"]);
  await Promise.all([leavePlanner(), reply("Leave without your last answers?", "Leave")]);
  expect(planner.value).toBeNull();
});

test("opening a lesson puts a saved plan away", async () => {
  await openLesson(1);
  expect(planner.value).toBeNull();
});

test("a plan that another program changed is read again, and a deleted one stays on show", async () => {
  vi.mocked(backend.openPlan).mockResolvedValue(view(["theirs"]));
  await apply(update({ planOnDisk: "changed" }));
  await vi.waitFor(() => expect(planner.value).toEqual(view(["theirs"])));
  expect(backend.openPlan).toHaveBeenLastCalledWith("/course/");
  await apply(update({ planOnDisk: "deleted" }));
  await vi.waitFor(() => expect(fileTrouble.value).not.toBeNull());
  expect(planner.value).toEqual(view(["theirs"]));
});

test("specs that were edited are written over only if the author agrees", async () => {
  vi.spyOn(backend, "writeSpecs").mockImplementation(async (_, force) => (force ? null : "A spec was edited"));
  const refused = writeSpecs("outline.md");
  await reply("Put the plan’s words in the specs?", "Cancel");
  expect(await refused).toBe(false);
  expect(backend.writeSpecs).not.toHaveBeenCalledWith("outline.md", true);
  const agreed = writeSpecs("outline.md");
  await reply("Put the plan’s words in the specs?", "Use the Plan");
  expect(await agreed).toBe(true);
});
