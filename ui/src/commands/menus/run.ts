import type { Menu } from "../../controls/command";
import { onCells } from "../../operations/cells";
import { hasCell, hasLesson } from "../../operations/conditions";
import * as running from "../../operations/running";
import { act } from "../../state/actions";
import { run as kernel, keys } from "../../state/lesson";
import { activeIndex } from "../../state/selection";

const isRunning = () => ["starting", "busy"].includes(kernel.value.state) || kernel.value.verifying !== null;

export const runMenu: Menu = {
  title: "&Run",
  entries: [
    {
      id: "runAndAdvance",
      title: "Run Cell and Go On",
      editorKeys: ["Shift+Enter"],
      enabled: hasCell,
      run: running.runAndAdvance,
    },
    {
      id: "runCells",
      title: "Run Selected Cells",
      editorKeys: ["Mod+Enter"],
      enabled: hasCell,
      run: running.runSelected,
    },
    {
      id: "runAndInsert",
      title: "Run Cell and Insert Below",
      editorKeys: ["Alt+Enter"],
      enabled: hasCell,
      run: running.runAndInsert,
    },
    { id: "runSection", title: "Run Section", enabled: hasCell, run: running.runSection },
    {
      id: "runAbove",
      title: "Run All Above",
      enabled: hasCell,
      run: () => running.runCells(keys.value.slice(0, activeIndex.value)),
    },
    { id: "runAll", title: "Run All", shortcut: "F9", enabled: hasCell, run: () => running.runCells(keys.value) },
    "separator",
    { id: "verify", title: "Verify Lesson", shortcut: "Shift+F9", enabled: hasCell, run: running.verify },
    "separator",
    {
      id: "interrupt",
      title: "Interrupt",
      cellKeys: ["I I"],
      enabled: isRunning,
      run: () => running.request("interrupt"),
    },
    {
      id: "restart",
      title: "Restart Kernel…",
      cellKeys: ["0 0"],
      enabled: () => kernel.value.state !== "off",
      run: () => running.restart(false),
    },
    { id: "restartAndRun", title: "Restart and Run All…", enabled: hasCell, run: () => running.restart(true) },
    {
      id: "shutDown",
      title: "Shut Down Kernel",
      enabled: () => kernel.value.state !== "off",
      run: () => running.request("shutDown"),
    },
    { id: "chooseKernel", title: "Choose Kernel…", enabled: hasLesson, run: running.chooseKernel },
    "separator",
    { id: "clearOutputs", title: "Clear Outputs", enabled: hasCell, run: onCells("clearOutputs") },
    {
      id: "clearAllOutputs",
      title: "Clear All Outputs",
      enabled: hasCell,
      run: () => act({ type: "clearOutputs", cells: keys.value }),
    },
  ],
};
