import { expect, test } from "vitest";
import { optionsFor, type Taken } from "../src/course/overrule";

const offered = (taken: Taken, hasOthers = true) => optionsFor(taken, hasOthers).map(({ value }) => value);

test("a notebook is offered only what it is not already", () => {
  expect(offered("lesson")).toEqual(["companion", "leftOut"]);
  expect(offered("leftOut")).toEqual(["lesson", "companion"]);
  expect(offered("doubtful")).toEqual(["lesson", "companion", "leftOut"]);
});

test("the only lesson stays one", () => {
  expect(offered("lesson", false)).toEqual([]);
});
