import { beforeEach, expect, test } from "vitest";
import { leave } from "../src/operations/cells";
import { findBar } from "../src/state/search";
import { active, edit, editing, select, selectByClick, selectedCells, step } from "../src/state/selection";
import { openLesson } from "./lesson";

beforeEach(() => openLesson(5));

function click(cell: number, held: MouseEventInit = {}): number[] {
  selectByClick(cell, new MouseEvent("click", held));
  return selectedCells();
}

test("Shift selects a range from where it began, in either direction", () => {
  click(3);
  expect(click(5, { shiftKey: true })).toEqual([3, 4, 5]);
  expect(click(1, { shiftKey: true })).toEqual([1, 2, 3]);
  expect(active.value).toBe(1);
});

test("Ctrl adds or removes a cell, but never the last one", () => {
  click(2);
  expect(click(4, { ctrlKey: true })).toEqual([4, 2]);
  expect(click(2, { metaKey: true })).toEqual([4]);
  expect(click(4, { ctrlKey: true })).toEqual([4]);
});

test("stepping stops at the ends of the lesson", () => {
  expect([step(-1), step(1), step(Infinity), step(1)]).toEqual([undefined, 2, 5, undefined]);
  step(-1, true);
  expect(selectedCells()).toEqual([4, 5]);
});

test("the editor stays open only while its cell alone is selected", () => {
  edit(2);
  select([2]);
  expect(editing.value?.cell).toBe(2);
  select([2, 3]);
  expect(editing.value).toBeNull();
});

test("Esc leaves the editor, then Find, then a selection of several cells", () => {
  findBar.value = { replacing: false };
  edit(2);
  leave();
  expect([editing.value, findBar.value]).toEqual([null, { replacing: false }]);
  select([2, 3]);
  leave();
  expect([findBar.value, selectedCells()]).toEqual([null, [2, 3]]);
  leave();
  expect(selectedCells()).toEqual([2]);
});
