import { beforeEach, expect, test, vi } from "vitest";
import { backend } from "../src/backend";
import { runExport } from "../src/operations/exporting";
import { quit, saveAll } from "../src/operations/files";
import { apply } from "../src/state/actions";
import { notice } from "../src/state/messages";
import { openLesson, reply, SAVED, UNDOABLE, update } from "./lesson";

const EDITED = { ...SAVED, isModified: true };

beforeEach(async () => {
  vi.spyOn(backend, "quit").mockResolvedValue(null);
  vi.spyOn(backend, "save").mockResolvedValue(update());
  await openLesson(1);
});

test.each([
  ["Save", 1, 1],
  ["Don’t Save", 0, 1],
  ["Cancel", 0, 0],
])("quitting with edits and answering %s saves %i times and quits %i times", async (answer, saves, quits) => {
  await apply(update({ status: EDITED }));
  await Promise.all([quit(), reply("Save your edits to a.ipynb?", answer)]);
  expect(backend.save).toHaveBeenCalledTimes(saves);
  expect(backend.quit).toHaveBeenCalledTimes(quits);
});

test("a save that fails stops the quit", async () => {
  vi.mocked(backend.save).mockRejectedValue({ message: "the disk is full", isChangedOnDisk: false });
  await apply(update({ status: EDITED }));
  const quitting = quit();
  await reply("Save your edits to a.ipynb?", "Save");
  await reply("The lesson was not saved. Your edits are still here.", "OK");
  await quitting;
  expect(backend.quit).not.toHaveBeenCalled();
});

test("Save All visits each edited lesson, and comes back", async () => {
  vi.spyOn(backend, "switchTo").mockImplementation(async (path) => update({ status: { ...SAVED, path } }));
  await apply(update({ othersUnsaved: ["/course/b.ipynb"] }));
  expect(await saveAll()).toBe(true);
  expect(backend.save).toHaveBeenCalledTimes(1);
  expect(vi.mocked(backend.switchTo).mock.calls).toEqual([["/course/b.ipynb"], ["/course/a.ipynb"]]);
});

test("an export replaces an edited file only if the author agrees", async () => {
  vi.spyOn(backend, "writeHeldExport").mockResolvedValue({ done: UNDOABLE });
  const held = { lesson: 1, number: 7 };
  const begin = async () => ({ question: { message: "It was edited by hand", export: held } });
  await Promise.all([runExport("Exporting…", begin), reply("Replace this file?", "Cancel")]);
  expect(backend.writeHeldExport).not.toHaveBeenCalled();
  await Promise.all([runExport("Exporting…", begin), reply("Replace this file?", "Replace")]);
  expect(backend.writeHeldExport).toHaveBeenCalledWith(held, true);
  expect(notice.value).toBe(UNDOABLE);
});
