import type { Menu } from "../../controls/command";
import { deleteCells, duplicateCells, editTags, moveDown, moveUp } from "../../lesson/commands";
import * as cells from "../../operations/cells";
import { hasCell, hasLesson } from "../../operations/conditions";
import { previewFix } from "../../panes/Problems";
import { act } from "../../state/actions";
import { keys, status } from "../../state/lesson";
import { problems } from "../../state/problems";
import { findBar, findNext } from "../../state/search";
import { editing, select } from "../../state/selection";

/** A text field keeps its own undo. */
function travel(type: "undo" | "redo"): void {
  if (document.activeElement?.matches("input, textarea")) document.execCommand(type);
  else void act({ type });
}

const openFind = (replacing: boolean) => () => {
  findBar.value = { replacing };
};

export const editMenu: Menu = {
  title: "&Edit",
  entries: [
    {
      id: "undo",
      title: "Undo",
      liveTitle: () => `Undo ${status.value?.undo ?? ""}`.trim(),
      shortcut: "Mod+Z",
      cellKeys: ["Z"],
      enabled: hasLesson,
      run: () => travel("undo"),
    },
    {
      id: "redo",
      title: "Redo",
      liveTitle: () => `Redo ${status.value?.redo ?? ""}`.trim(),
      shortcut: "Mod+Shift+Z",
      cellKeys: ["Shift+Z"],
      editorKeys: ["Mod+Y"],
      enabled: hasLesson,
      run: () => travel("redo"),
    },
    "separator",
    "textClipboard",
    { id: "cut", title: "Cut Cells", cellKeys: ["X", "Mod+X"], enabled: hasCell, run: cells.onCells("cut") },
    { id: "copy", title: "Copy Cells", cellKeys: ["C", "Mod+C"], enabled: hasCell, run: cells.onCells("copy") },
    {
      id: "paste",
      title: "Paste Cells Below",
      cellKeys: ["V"],
      enabled: () => status.value?.canPaste ?? false,
      run: () => cells.paste("after"),
    },
    {
      id: "pasteAbove",
      title: "Paste Cells Above",
      cellKeys: ["Shift+V"],
      enabled: () => status.value?.canPaste ?? false,
      run: () => cells.paste("before"),
    },
    duplicateCells,
    deleteCells,
    {
      id: "selectAll",
      title: "Select All Cells",
      cellKeys: ["Mod+A"],
      enabled: hasCell,
      run: () => select(keys.value),
    },
    "separator",
    {
      id: "split",
      title: "Split Cell at Cursor",
      editorKeys: ["Mod+Shift+Minus"],
      enabled: () => editing.value !== null,
      run: cells.split,
    },
    { id: "merge", title: "Merge Cells", cellKeys: ["Shift+M"], enabled: hasCell, run: cells.onCells("merge") },
    {
      title: "Change Type",
      entries: [
        {
          id: "toMarkdown",
          title: "Change to Text",
          cellKeys: ["M"],
          enabled: hasCell,
          run: () => cells.changeKind("markdown"),
        },
        {
          id: "toCode",
          title: "Change to Code",
          cellKeys: ["Y"],
          enabled: hasCell,
          run: () => cells.changeKind("code"),
        },
        { id: "toRaw", title: "Change to Raw", cellKeys: ["R"], enabled: hasCell, run: () => cells.changeKind("raw") },
      ],
    },
    editTags,
    { id: "foldCode", title: "Fold or Unfold Code", enabled: hasCell, run: cells.toggleFold },
    {
      title: "Move",
      entries: [
        moveUp,
        moveDown,
        {
          id: "sectionUp",
          title: "Move Section Up",
          cellKeys: ["Alt+Shift+ArrowUp"],
          enabled: hasCell,
          run: () => cells.nudgeSection("before"),
        },
        {
          id: "sectionDown",
          title: "Move Section Down",
          cellKeys: ["Alt+Shift+ArrowDown"],
          enabled: hasCell,
          run: () => cells.nudgeSection("after"),
        },
        { id: "moveTo", title: "Move To…", shortcut: "Mod+Shift+M", enabled: hasCell, run: cells.moveTo },
      ],
    },
    "separator",
    { id: "find", title: "Find…", shortcut: "Mod+F", enabled: hasLesson, run: openFind(false) },
    {
      id: "replace",
      title: "Find and Replace…",
      shortcut: "Mod+Shift+H",
      editorKeys: ["Mod+H"],
      enabled: hasLesson,
      run: openFind(true),
    },
    { id: "findNext", title: "Find Next", shortcut: "Mod+G", enabled: hasLesson, run: () => findNext(1) },
    {
      id: "findPrevious",
      title: "Find Previous",
      shortcut: "Mod+Shift+G",
      enabled: hasLesson,
      run: () => findNext(-1),
    },
    "separator",
    {
      id: "fixAll",
      title: "Fix All…",
      enabled: () => (problems.value?.safeFixes ?? 0) > 0,
      run: () => previewFix("Fix all that is safe to fix", "allSafe"),
    },
  ],
};
