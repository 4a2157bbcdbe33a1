import { expect, test } from "vitest";
import {
  inFlow,
  isBlank,
  moved,
  newRow,
  type Row,
  spreadsheetRows,
  withFlow,
  withPasted,
} from "../src/scaffold/components";

function names(rows: Row[]): string[] {
  return rows.map(({ name }) => name);
}

test("pasted text is read as a spreadsheet writes it, without its header", () => {
  const text = 'Component\tStub Behavior\r\nembed\t"says ""hi""\tand\nmore"\r\n\r\nnorm\t\tscales\n';
  expect(spreadsheetRows(text)).toEqual([
    ["embed", 'says "hi"\tand\nmore'],
    ["norm", "", "scales"],
  ]);
});

test.each([
  ["Passes through", "pass-through", ""],
  ["returns its input", "pass-through", ""],
  ["zeros of shape 2 x 3", "zeros", "2, 3"],
  ["Returns `[0, 1]`", "constant", "[0, 1]"],
  ["def f(x): return 1", "own", "def f(x): return 1"],
])("the pasted stub %j is %s", (text, stub, value) => {
  expect(withPasted([newRow()], 0, 1, [[text]], [])).toMatchObject([{ stub, value }]);
});

test("a paste fills from its row and column on, and adds rows", () => {
  const rows = [newRow({ name: "embed" }), newRow({ name: "norm", reason: "kept" })];
  const pasted = withPasted(rows, 1, 2, [["scales"], ["mixes"]], []);
  expect(pasted).toMatchObject([
    rows[0],
    { ...rows[1], real_behavior: "scales" },
    { name: "", real_behavior: "mixes" },
  ]);
});

test("a pasted section is found by its title, its number or its words", () => {
  const titles = ["10 Attention", "1 Embedding"];
  const pasted = withPasted([], 0, 3, [["1"], ["attention"], ["Elsewhere"], [""]], titles);
  expect(pasted.map(({ section }) => section)).toEqual(["1 Embedding", "10 Attention", "Elsewhere", ""]);
});

test("moving a row changes the order of filling in, and not the path of the data", () => {
  const rows = ["a", "b", "c"].map((name) => newRow({ name }));
  const reordered = moved(withFlow(rows, inFlow(rows)), 2, 0);
  expect(names(reordered)).toEqual(["c", "a", "b"]);
  expect(names(inFlow([newRow({ name: "new" }), ...reordered]))).toEqual(["a", "b", "c", "new"]);
});

test("a row is blank until the author writes in it", () => {
  expect(isBlank(newRow({ name: " ", section: "Part 1" }))).toBe(true);
  expect(isBlank(newRow({ reason: "first" }))).toBe(false);
});
