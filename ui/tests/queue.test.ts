import { beforeEach, expect, test, vi } from "vitest";
import { backend } from "../src/backend";
import type { Update } from "../src/protocol";
import { act, pending, poll, settled, type } from "../src/state/actions";
import { notice } from "../src/state/messages";
import { heldBack, openLesson, update } from "./lesson";

beforeEach(() => openLesson(2));

function sentActions(): unknown[] {
  return vi.mocked(backend.act).mock.calls.map(([action]) => action);
}

test("an action waits for the answer to the one before it", async () => {
  const first = heldBack<Update>();
  vi.spyOn(backend, "act").mockReturnValueOnce(first.answer).mockResolvedValue(update());
  void act({ type: "undo" });
  void act({ type: "redo" });
  await vi.waitFor(() => expect(sentActions()).toEqual([{ type: "undo" }]));
  expect(pending.value).toBe(2);
  first.release(update());
  await settled();
  expect(sentActions()).toEqual([{ type: "undo" }, { type: "redo" }]);
  expect(pending.value).toBe(0);
});

test("a failure is shown, and the queue goes on", async () => {
  const failure = { message: "nothing to undo", isChangedOnDisk: false };
  vi.spyOn(backend, "act").mockRejectedValueOnce(failure).mockResolvedValue(update());
  expect(await Promise.all([act({ type: "undo" }), act({ type: "redo" })])).toEqual([null, update()]);
  expect(notice.value).toMatchObject({ title: "Nothing to undo", isFailure: true });
});

test("keystrokes that wait together are sent as one", async () => {
  vi.spyOn(backend, "act").mockResolvedValue(update());
  for (const text of ["a", "ab", "abc"]) type(1, text, 7);
  await settled();
  expect(sentActions()).toEqual([{ type: "type", cell: 1, source: "abc", seen: 7 }]);
});

test("a keystroke never overtakes another action, or joins another cell's", async () => {
  vi.spyOn(backend, "act").mockResolvedValue(update());
  type(1, "a", 7);
  void act({ type: "undo" });
  type(1, "b", 7);
  type(2, "c", 7);
  await settled();
  expect(sentActions()).toMatchObject([{ source: "a" }, { type: "undo" }, { source: "b" }, { cell: 2, source: "c" }]);
});

test("a keystroke after the last one has left is sent too", async () => {
  const first = heldBack<Update>();
  vi.spyOn(backend, "act").mockReturnValueOnce(first.answer).mockResolvedValue(update());
  type(1, "a", 7);
  await vi.waitFor(() => expect(backend.act).toHaveBeenCalled());
  type(1, "ab", 7);
  first.release(update());
  await settled();
  expect(sentActions()).toMatchObject([{ source: "a" }, { source: "ab" }]);
});

test("wakes that wait together are one poll, and hold up no key", async () => {
  vi.spyOn(backend, "poll").mockResolvedValue(update());
  poll();
  poll();
  expect(pending.value).toBe(0);
  await settled();
  expect(backend.poll).toHaveBeenCalledTimes(1);
  poll();
  await settled();
  expect(backend.poll).toHaveBeenCalledTimes(2);
});
