import { expect, test } from "vitest";
import { type Gap, lift, nearestGap } from "../src/outline/gaps";
import { sectionKey } from "../src/state/lesson";
import { rowAt, rows, setFolded } from "../src/state/outline";
import { select } from "../src/state/selection";
import { openLesson, section } from "./lesson";

const MEAN = section("Mean", 0, 0, 4);
const WEIGHTS = section("Weights", 1, 2, 4);
const MODE = section("Mode", 0, 4, 6);

function outline(): string[] {
  return rows.value.map((row) => `${"-".repeat(row.depth)}${row.section?.title ?? row.cell}${row.isFolded ? "+" : ""}`);
}

function liftRow(index: number): ReturnType<typeof lift> {
  const row = rows.value[index];
  if (!row) throw new Error(`The outline has no row ${index}`);
  return lift(rows.value, index, row);
}

test("a heading stands for the cell that it opens, and the rest lie under it", async () => {
  await openLesson(6, [MEAN, WEIGHTS, MODE]);
  expect(outline()).toEqual(["Mean", "-2", "-Weights", "--4", "Mode", "-6"]);
});

test("a cell with text above its heading has a row of its own too", async () => {
  await openLesson(3, [section("First", 0, 0, 2), { ...section("Second", 0, 1, 3), opensCell: false }]);
  expect(outline()).toEqual(["First", "-2", "Second", "-3"]);
});

test("folding hides all that is inside, and a hidden cell is found at its section", async () => {
  await openLesson(6, [MEAN, WEIGHTS, MODE]);
  setFolded(sectionKey(MEAN), true);
  expect(outline()).toEqual(["Mean+", "Mode", "-6"]);
  expect([3, 4, 5].map(rowAt)).toEqual([0, 1, 2]);
});

test("a long lesson opens folded, but for a title that holds it all", async () => {
  await openLesson(30, [section("Title", 0, 0, 30), section("One", 1, 1, 15), section("Two", 1, 15, 30)]);
  expect(outline()).toEqual(["Title", "-One+", "-Two+"]);
});

test("a section travels with its rows, and lands only beside sections as deep", async () => {
  await openLesson(6, [MEAN, WEIGHTS, MODE]);
  const [drag, gaps] = liftRow(0);
  expect(drag).toMatchObject({ what: { section: MEAN.id }, label: "Mean", lifted: new Set(["1.0", "2", "3.0", "4"]) });
  expect(gaps).toEqual([
    { at: 0, depth: 0, to: { beforeSection: MEAN.id } },
    { at: 4, depth: 0, to: { beforeSection: MODE.id } },
    { at: 6, depth: 0, to: { afterSection: MODE.id } },
  ]);
});

test("a subsection may go to the end of another section, but a part may not", async () => {
  const intoMode = { at: 6, depth: 1, to: { afterSection: MODE.id } };
  await openLesson(6, [MEAN, WEIGHTS, MODE]);
  expect(liftRow(2)[1]).toContainEqual(intoMode);
  await openLesson(6, [MEAN, { ...WEIGHTS, isPart: true }, MODE]);
  expect(liftRow(2)[1]).not.toContainEqual(intoMode);
});

test("a selected cell takes the selection along, and another goes alone", async () => {
  await openLesson(6, [MEAN, WEIGHTS, MODE]);
  select([2, 4]);
  expect(liftRow(1)[0]).toMatchObject({ what: { cells: [2, 4] }, label: "2 cells" });
  expect(liftRow(5)[0]).toMatchObject({ what: { cells: [6] }, label: "cell 6" });
});

test("a cell may land above any row, or at the end", async () => {
  await openLesson(2, [section("Only", 0, 0, 2)]);
  expect(liftRow(1)[1]).toEqual([
    { at: 0, depth: 0, to: { beforeSection: { cell: 1, nth: 0 } } },
    { at: 1, depth: 1, to: { beforeCell: 2 } },
    { at: 2, depth: 1, to: "end" },
  ]);
});

test("the pointer aims at the nearest gap", () => {
  const gaps = [0, 4, 6].map((at): Gap => ({ at, depth: 0, to: "end" }));
  expect([-3, 1.9, 2.1, 99].map((rowsDown) => nearestGap(gaps, rowsDown)?.at)).toEqual([0, 0, 4, 6]);
  expect(nearestGap([], 1)).toBeNull();
});
