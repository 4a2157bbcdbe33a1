import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { backend } from "../src/backend";
import { sendFromDialog } from "../src/operations/forms";
import { act, finished, pending, send, type } from "../src/state/actions";
import { dialog, notice, show } from "../src/state/messages";
import { inBackground, inBackgroundOrStop, QUIET_MILLISECONDS, tasks } from "../src/state/tasks";
import { heldBack, openLesson, UNDOABLE, update } from "./lesson";

const beginJob = async () => update({ job: { id: 4, title: "Fixing…", movesFiles: false } });
const becomeSlow = () => vi.advanceTimersByTimeAsync(QUIET_MILLISECONDS);

beforeEach(async () => {
  await openLesson(2);
  vi.useFakeTimers();
});

afterEach(() => {
  vi.useRealTimers();
});

test("typing overtakes the slow part of a change, whose end then takes its turn", async () => {
  const work = heldBack<null>();
  vi.spyOn(backend, "workOnJob").mockReturnValue(work.answer);
  vi.spyOn(backend, "finishJob").mockResolvedValue(update({ notice: UNDOABLE }));
  vi.spyOn(backend, "act").mockImplementationOnce(beginJob).mockResolvedValue(update());
  void act({ type: "fix", choice: "allSafe" });
  type(1, "typed", 1);
  await becomeSlow();
  expect(backend.act).toHaveBeenLastCalledWith({ type: "type", cell: 1, source: "typed", seen: 1 });
  expect([pending.value, tasks.value[0]?.title]).toEqual([0, "Fixing…"]);
  expect(backend.finishJob).not.toHaveBeenCalled();

  work.release(null);
  await finished();
  expect([notice.value, tasks.value]).toEqual([UNDOABLE, []]);
});

test("a job that fails is the failure of its change", async () => {
  vi.spyOn(backend, "workOnJob").mockRejectedValue("no room");
  await expect(send(beginJob)).rejects.toBe("no room");
});

test("a form gets out of the way of a slow change, and closes no later dialog", async () => {
  const work = heldBack<null>();
  vi.spyOn(backend, "workOnJob").mockReturnValue(work.answer);
  vi.spyOn(backend, "finishJob").mockResolvedValue(update());
  show("the form");
  const sent = sendFromDialog(beginJob, () => {});
  await becomeSlow();
  expect(dialog.value).toBeNull();
  show("another");
  work.release(null);
  expect([await sent, dialog.value]).toEqual([true, "another"]);
});

test("a dialog after slow work waits to be asked for, if the author has pressed a key", async () => {
  const work = heldBack<string>();
  const openDialog = vi.fn();
  void inBackground("Listing…", work.answer, { opensDialog: () => true }).then(openDialog);
  await becomeSlow();
  window.dispatchEvent(new KeyboardEvent("keydown", { key: "a" }));
  work.release("the list");
  await becomeSlow();
  expect(openDialog).not.toHaveBeenCalled();
  tasks.value[0]?.resume?.();
  await becomeSlow();
  expect(openDialog).toHaveBeenCalledWith("the list");
});

test("Stop names its own work, whose failure is then none", async () => {
  const stopped = heldBack<null>();
  vi.spyOn(backend, "stopWork").mockResolvedValue(null);
  const begin = vi.fn((_: number) => stopped.answer.then(() => Promise.reject("it was stopped")));
  const result = inBackgroundOrStop("Exporting…", begin, () => true);
  await becomeSlow();
  tasks.value[0]?.stop?.();
  stopped.release(null);
  expect(await result).toBeNull();
  expect(backend.stopWork).toHaveBeenCalledWith(begin.mock.calls[0]?.[0]);
});
