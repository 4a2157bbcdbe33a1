import { effect } from "@preact/signals";
import { expect, test } from "vitest";
import { apply } from "../src/state/actions";
import { isOpen, keys, NO_KERNEL, rowOf, sectionAround, sections, showsCourse, version } from "../src/state/lesson";
import { notice } from "../src/state/messages";
import { active, editing, revealed, select, selectedCells } from "../src/state/selection";
import { openLesson, row, section, UNDOABLE, update } from "./lesson";

test("a splice replaces only its run of cells", async () => {
  await openLesson(4);
  await apply(update({ splice: { at: 1, removed: 2, keys: [9] }, rows: [row(9)] }));
  expect(keys.value).toEqual([1, 9, 4]);
  expect(rowOf(9)?.value.label).toBe("cell 9");
});

test("a fresh update forgets the lesson before it", async () => {
  await openLesson(4, [section("Old", 0, 0, 4)]);
  await apply(update({ isFresh: true, status: null }));
  expect([keys.value, sections.value, rowOf(1), isOpen.value, active.value]).toEqual([[], [], undefined, false, null]);
});

test("a change to one cell wakes no other", async () => {
  await openLesson(2);
  const labels: (string | undefined)[] = [];
  const stop = effect(() => void labels.push(rowOf(1)?.value.label));
  await apply(update({ rows: [row(2, "typed")] }));
  await apply(update({ rows: [row(1, "mine")] }));
  stop();
  expect(labels).toEqual(["cell 1", "mine"]);
});

test("the lesson is asked about again after a change or a Verify, and not after idle news", async () => {
  await openLesson(2);
  const before = version.value;
  await apply(update({ run: { ...NO_KERNEL, verifying: [0, 2] } }));
  expect(version.value).toBe(before);
  await apply(update());
  expect(version.value).toBe(before + 1);
  await apply(update({ rows: [row(1)] }));
  expect(version.value).toBe(before + 2);
});

test("a focus selects its cells, and one with a cursor opens the editor there", async () => {
  await openLesson(4);
  await apply(update({ focus: { cells: [2, 3], cursor: null } }));
  expect([selectedCells(), editing.value, revealed.value?.cell]).toEqual([[2, 3], null, 2]);
  await apply(update({ focus: { cells: [4], cursor: 7 } }));
  expect(editing.value).toEqual({ cell: 4, range: [7, 7], takesFocus: true });
});

test("the course view gives way to a focus, and to nothing less", async () => {
  await openLesson(2);
  showsCourse.value = true;
  await apply(update({ rows: [row(1)] }));
  expect(showsCourse.value).toBe(true);
  await apply(update({ focus: { cells: [2], cursor: null } }));
  expect(showsCourse.value).toBe(false);
});

test("cells that leave the lesson leave the selection", async () => {
  await openLesson(4);
  select([2, 3]);
  await apply(update({ splice: { at: 1, removed: 1, keys: [] } }));
  expect(selectedCells()).toEqual([3]);
  await apply(update({ splice: { at: 1, removed: 1, keys: [] } }));
  expect(selectedCells()).toEqual([1]);
});

test("a notice with Undo goes at the next edit, which that button would else take back", async () => {
  await openLesson(2);
  await apply(update({ notice: UNDOABLE }));
  await apply(update());
  expect(notice.value).toBe(UNDOABLE);
  await apply(update({ rows: [row(1, "typed")] }));
  expect(notice.value).toBeNull();
});

test("a cell that asks for input is scrolled to", async () => {
  await openLesson(3);
  await apply(update({ run: { ...NO_KERNEL, running: 3, prompt: { text: "Name?", isPassword: false } } }));
  expect(revealed.value?.cell).toBe(3);
});

test("a cell is in the innermost section that it starts in", async () => {
  const startsMidCell = { ...section("Late", 1, 3, 5), opensCell: false };
  await openLesson(5, [section("All", 0, 0, 5), section("Early", 1, 1, 4), startsMidCell]);
  expect([0, 1, 3, 4].map((index) => sectionAround(index)?.title)).toEqual(["All", "Early", "Early", "Late"]);
});
