import { beforeAll, expect, test, vi } from "vitest";
import { backend } from "../src/backend";
import { listenForKeys } from "../src/commands/keys";
import { allCommands, commandFor, run } from "../src/commands/table";
import { matching } from "../src/controls/choices";
import { keyLabel, keyName } from "../src/controls/keyNames";
import { settled } from "../src/state/actions";
import { announceEditorReady, setEditorHandle } from "../src/state/editorHandle";
import { showsCourse } from "../src/state/lesson";
import { ask } from "../src/state/messages";
import { editing } from "../src/state/selection";
import { openLesson, row, update } from "./lesson";

beforeAll(listenForKeys);

function press(...keys: string[]): void {
  for (const key of keys)
    document.body.dispatchEvent(new KeyboardEvent("keydown", { key, bubbles: true, cancelable: true }));
}

function repeated(names: string[]): string[] {
  return names.filter((name, index) => names.indexOf(name) !== index);
}

test.each<[KeyboardEventInit, string]>([
  [{ key: "z", code: "KeyZ", ctrlKey: true }, "Mod+Z"],
  [{ key: "Z", code: "KeyZ", ctrlKey: true, shiftKey: true }, "Mod+Shift+Z"],
  [{ key: "z", code: "KeyY", ctrlKey: true }, "Mod+Z"],
  [{ key: "я", code: "KeyZ", ctrlKey: true }, "Mod+Z"],
  [{ key: "_", code: "Minus", ctrlKey: true, shiftKey: true }, "Mod+Shift+Minus"],
  [{ key: "ArrowUp", code: "ArrowUp", altKey: true }, "Alt+ArrowUp"],
  [{ key: "s", code: "KeyS", metaKey: true }, "Other+S"],
])("the press %j is named %s", (pressed, name) => {
  expect(keyName(new KeyboardEvent("keydown", pressed))).toBe(name);
});

test("a key is labelled as it is on the keyboard", () => {
  const command = { id: "", title: "", run: () => {} };
  expect(keyLabel({ ...command, shortcut: "Mod+Shift+Minus", cellKeys: ["X"] })).toBe("Ctrl+Shift+-");
  expect(keyLabel({ ...command, cellKeys: ["Alt+ArrowUp"] })).toBe("Alt+↑");
  expect(keyLabel(command)).toBeUndefined();
});

test("no two commands share an id or a key", () => {
  const commands = allCommands().map(({ command }) => command);
  const keys = commands.flatMap(({ shortcut, cellKeys, editorKeys }) =>
    [shortcut, cellKeys, editorKeys].flatMap((own) => own ?? []),
  );
  expect(keys).toContain("Mod+S");
  expect(repeated(keys)).toEqual([]);
  expect(repeated(commands.map(({ id }) => id))).toEqual([]);
});

test.each([
  ["Mod+S", "save", "save", "save"],
  ["B", "insertBelow", undefined, undefined],
  ["Shift+Enter", "runAndAdvance", "runAndAdvance", undefined],
  ["Mod+K", "palette", "palette", "palette"],
])("%s is %s on cells, %s in the editor and %s in a field", async (key, onCells, inEditor, inField) => {
  await openLesson(2);
  expect(commandFor(key, "cells")?.id).toBe(onCells);
  expect(commandFor(key, "editor")?.id).toBe(inEditor);
  expect(commandFor(key, "field")?.id).toBe(inField);
});

test("cells cannot be changed from the course view", async () => {
  vi.spyOn(backend, "act").mockResolvedValue(update());
  await openLesson(2);
  showsCourse.value = true;
  run("delete");
  await settled();
  expect(backend.act).not.toHaveBeenCalled();
});

test("D deletes only when it is pressed twice running", async () => {
  vi.spyOn(backend, "act").mockResolvedValue(update());
  await openLesson(2);
  press("d", "j", "d");
  await settled();
  expect(backend.act).not.toHaveBeenCalled();
  press("d");
  await settled();
  expect(backend.act).toHaveBeenCalledExactlyOnceWith({ type: "delete", cells: [2] });
});

test("a question holds the keys", async () => {
  vi.spyOn(backend, "act").mockResolvedValue(update());
  await openLesson(2);
  void ask({ title: "Sure?", message: "", answers: ["OK"] });
  press("b");
  await settled();
  expect(backend.act).not.toHaveBeenCalled();
});

test("B, Enter and a word typed ahead reach the cell that B makes", async () => {
  const inserted = update({
    splice: { at: 1, removed: 0, keys: [9] },
    rows: [row(9)],
    focus: { cells: [9], cursor: null },
  });
  vi.spyOn(backend, "act").mockResolvedValue(inserted);
  await openLesson(2);
  press("b", "Enter", "a", "d", "d");
  await vi.waitFor(() => expect(editing.value?.cell).toBe(9));
  const editor = { selection: (): [number, number] => [0, 0], type: vi.fn() };
  const closeEditor = setEditorHandle(editor);
  announceEditorReady();
  closeEditor();
  expect(editor.type).toHaveBeenCalledExactlyOnceWith("add");
  expect(backend.act).toHaveBeenCalledTimes(1);
});

test("the palette puts an exact title first, then those that begin so", () => {
  const choices = ["Restart and Run All…", "Run All Above", "Run All", "Save"].map((label) => ({
    label,
    group: "Menu",
    value: label,
  }));
  const found = (typed: string) => matching(choices, typed).map(({ label }) => label);
  expect(found("run all")).toEqual(["Run All", "Run All Above", "Restart and Run All…"]);
  expect(found(" SAVE menu")).toEqual(["Save"]);
});
