import { beforeEach, expect, test, vi } from "vitest";
import { backend } from "../src/backend";
import { changeQuery, current, findBar, findNext, matches, queryError } from "../src/state/search";
import { editing, select } from "../src/state/selection";
import { openLesson } from "./lesson";

const FIRST = { cell: 1, from: 0, to: 1 };
const SECOND = { cell: 3, from: 2, to: 3 };
const THIRD = { cell: 3, from: 8, to: 9 };

beforeEach(async () => {
  vi.spyOn(backend, "find").mockResolvedValue({ spans: [FIRST, SECOND, THIRD], hasMore: false });
  await openLesson(3);
  findBar.value = { replacing: false };
  current.value = null;
});

test("Find starts at the active cell, and leaves the focus in its own field", async () => {
  select([2]);
  await changeQuery({ text: "x" });
  expect(editing.value).toEqual({ cell: 3, range: [2, 3], takesFocus: false });
});

test("Next and Previous go round the lesson", async () => {
  await changeQuery({ text: "x" });
  const visited = [];
  for (const direction of [1, 1, 1, -1] as const) {
    await findNext(direction);
    visited.push(current.value);
  }
  expect(visited).toEqual([SECOND, THIRD, FIRST, THIRD]);
});

test("a pattern that cannot be read matches nothing, and says why", async () => {
  vi.mocked(backend.find).mockRejectedValue({ message: "unclosed group", isChangedOnDisk: false });
  await changeQuery({ text: "(", isRegex: true });
  expect([matches.value.spans, queryError.value]).toEqual([[], "unclosed group"]);
});
