/** The one table behind the menus, the keys and the palette. */

import { backend } from "../backend";
import { buildFromOutline } from "../builder/BuildDialog";
import { goToModule } from "../course/ArcModules";
import { editDetails, PartDialog } from "../lesson/forms";
import { TagsDialog } from "../lesson/TagsDialog";
import { focusOutline } from "../outline/Outline";
import { foldAll } from "../outline/rows";
import { previewFix, showReport } from "../panes/Problems";
import { showPane } from "../panes/SidePane";
import { openPlanner, planner } from "../planner/state";
import * as running from "../run/commands";
import { drafts, offerDrafts } from "../safety/RecoveryDialog";
import { scaffoldMenu } from "../scaffold/menu";
import { pick } from "../shell/Picker";
import { act } from "../state/actions";
import { layout, setLayout } from "../state/layout";
import { isOpen, run as kernel, keys, othersUnsaved, recent, showsCourse, status } from "../state/lesson";
import { ask, show } from "../state/messages";
import { problems } from "../state/problems";
import { findBar, findNext } from "../state/search";
import { active, activeIndex, edit, editing, select, selectedCells, step } from "../state/selection";
import { elementEntries } from "../templates/elements";
import { newFromTemplate } from "../templates/TemplateDialog";
import * as cells from "./cells";
import { exportMenu } from "./exportMenu";
import * as files from "./files";
import { keyLabel } from "./keyNames";

export interface Command {
  id: string;
  title: string;
  /** The title, where it depends on the state. */
  liveTitle?: () => string;
  /** Works everywhere, and is shown in the menu. `Mod` is Ctrl, or ⌘ on a Mac. */
  shortcut?: string;
  /** Work while cells or the outline have the focus, but not while typing. `D D` is two presses. */
  cellKeys?: string[];
  /** Work while typing in a cell too. */
  editorKeys?: string[];
  enabled?: () => boolean;
  run: () => unknown;
}

export interface Menu {
  title: string;
  entries: (Command | Menu | "separator" | "textClipboard")[];
}

const hasLesson = () => isOpen.value && !planner.value;
const hasCell = () => active.value !== null && !showsCourse.value && !planner.value;
const onCells = (type: "delete" | "duplicate" | "merge" | "copy" | "cut" | "clearOutputs") => () =>
  act({ type, cells: selectedCells() });

/** A text field keeps its own undo. */
function travel(type: "undo" | "redo"): void {
  if (document.activeElement?.matches("input, textarea")) document.execCommand(type);
  else void act({ type });
}

function fileMenu(): Menu {
  const recentFiles = recent.value.map(({ path, name }) => ({
    id: `recent:${path}`,
    title: name,
    run: () => files.openPath(path),
  }));
  const clear = {
    id: "clearRecent",
    title: "Clear Recent Files",
    enabled: () => recent.value.length > 0,
    run: files.clearRecent,
  };
  return {
    title: "&File",
    entries: [
      { id: "new", title: "New Lesson", shortcut: "Mod+N", run: () => files.leaveFor(backend.newLesson) },
      newFromTemplate,
      {
        id: "open",
        title: "Open Lesson…",
        shortcut: "Mod+O",
        run: () => files.leaveFor(() => backend.chooseAndOpen(false)),
      },
      {
        id: "openFolder",
        title: "Open Course Folder…",
        shortcut: "Mod+Shift+O",
        run: () => files.leaveFor(() => backend.chooseAndOpen(true)),
      },
      { id: "plan", title: "Plan a Course…", run: () => openPlanner() },
      { title: "Open Recent", entries: [...recentFiles, "separator", clear] },
      { id: "build", title: "Build from Outline…", run: buildFromOutline },
      "separator",
      { id: "save", title: "Save", shortcut: "Mod+S", enabled: hasLesson, run: files.save },
      { id: "saveAll", title: "Save All", enabled: () => othersUnsaved.value.length > 0, run: files.saveAll },
      { id: "saveAs", title: "Save As…", shortcut: "Mod+Shift+S", enabled: hasLesson, run: files.saveAs },
      "separator",
      { id: "details", title: "Lesson Details…", enabled: hasLesson, run: editDetails },
      {
        title: "Raise Version",
        entries: [
          {
            id: "bumpPatch",
            title: "Patch (1.0 to 1.0.1)",
            enabled: hasLesson,
            run: () => act({ type: "bumpVersion", bump: "patch" }),
          },
          {
            id: "bumpMinor",
            title: "Minor (1.0 to 1.1)",
            enabled: hasLesson,
            run: () => act({ type: "bumpVersion", bump: "minor" }),
          },
          {
            id: "bumpMajor",
            title: "Major (1.0 to 2.0)",
            enabled: hasLesson,
            run: () => act({ type: "bumpVersion", bump: "major" }),
          },
        ],
      },
      "separator",
      { id: "recover", title: "Recover Unsaved Edits…", enabled: () => drafts.value.length > 0, run: offerDrafts },
      {
        id: "close",
        title: "Close Lesson",
        shortcut: "Mod+W",
        enabled: hasLesson,
        run: () => files.leaveFor(backend.closeLesson),
      },
      { id: "quit", title: "Quit", shortcut: "Mod+Q", run: files.quit },
    ],
  };
}

const openFind = (replacing: boolean) => () => {
  findBar.value = { replacing };
};

const editMenu: Menu = {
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
    { id: "cut", title: "Cut Cells", cellKeys: ["X", "Mod+X"], enabled: hasCell, run: onCells("cut") },
    { id: "copy", title: "Copy Cells", cellKeys: ["C", "Mod+C"], enabled: hasCell, run: onCells("copy") },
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
    { id: "duplicate", title: "Duplicate Cells", shortcut: "Mod+Shift+D", enabled: hasCell, run: onCells("duplicate") },
    { id: "delete", title: "Delete Cells", cellKeys: ["D D", "Delete"], enabled: hasCell, run: onCells("delete") },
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
    { id: "merge", title: "Merge Cells", cellKeys: ["Shift+M"], enabled: hasCell, run: onCells("merge") },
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
    {
      id: "tags",
      title: "Tags…",
      cellKeys: ["T"],
      enabled: hasCell,
      run: () => active.value !== null && show(<TagsDialog cell={active.value} />),
    },
    { id: "foldCode", title: "Fold or Unfold Code", enabled: hasCell, run: cells.toggleFold },
    {
      title: "Move",
      entries: [
        {
          id: "moveUp",
          title: "Move Up",
          cellKeys: ["Alt+ArrowUp", "Mod+Shift+ArrowUp"],
          enabled: hasCell,
          run: () => cells.nudge("before"),
        },
        {
          id: "moveDown",
          title: "Move Down",
          cellKeys: ["Alt+ArrowDown", "Mod+Shift+ArrowDown"],
          enabled: hasCell,
          run: () => cells.nudge("after"),
        },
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

const insertMenu: Menu = {
  title: "&Insert",
  entries: [
    {
      id: "insertText",
      title: "Text Cell",
      shortcut: "Mod+Shift+T",
      enabled: hasLesson,
      run: () => cells.insert("markdown", "after", true),
    },
    {
      id: "insertBelow",
      title: "Code Cell Below",
      cellKeys: ["B"],
      enabled: hasLesson,
      run: () => cells.insert("code", "after", false),
    },
    {
      id: "insertAbove",
      title: "Code Cell Above",
      cellKeys: ["A"],
      enabled: hasLesson,
      run: () => cells.insert("code", "before", false),
    },
    { id: "insertImage", title: "Image…", enabled: hasLesson, run: () => files.attachImage("dialog") },
    "separator",
    { id: "insertPart", title: "Part…", enabled: hasLesson, run: () => show(<PartDialog />) },
    {
      id: "insertTransition",
      title: "Transition",
      enabled: hasCell,
      run: () => active.value !== null && act({ type: "insertTransition", cell: active.value }),
    },
    {
      id: "insertContents",
      title: "Contents",
      enabled: hasLesson,
      run: () => act({ type: "insertContents", after: active.value }),
    },
    ...elementEntries,
  ],
};

const isRunning = () => ["starting", "busy"].includes(kernel.value.state) || kernel.value.verifying !== null;

const runMenu: Menu = {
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

const viewMenu: Menu = {
  title: "&View",
  entries: [
    {
      id: "palette",
      title: "Command Palette…",
      shortcut: "Mod+Shift+P",
      editorKeys: ["Mod+K", "Mod+Shift+C"],
      run: () => palette("Type a command…", allCommands()),
    },
    {
      id: "course",
      title: "Show or Hide the Course",
      shortcut: "Mod+Shift+L",
      enabled: () => Boolean(status.value?.path),
      run: () => {
        showsCourse.value = !showsCourse.value;
      },
    },
    { id: "goToModule", title: "Go to Module…", shortcut: "Mod+L", enabled: hasLesson, run: goToModule },
    { id: "goTo", title: "Go to Section…", shortcut: "Mod+P", enabled: hasLesson, run: cells.goToSection },
    "separator",
    {
      id: "outline",
      title: "Show or Hide the Outline",
      shortcut: "Mod+B",
      enabled: hasLesson,
      run: () => setLayout({ showsOutline: !layout.value.showsOutline }),
    },
    {
      id: "pane",
      title: "Show or Hide the Side Pane",
      shortcut: "Mod+J",
      enabled: hasLesson,
      run: () => setLayout({ showsPane: !layout.value.showsPane }),
    },
    { id: "problems", title: "Problems", shortcut: "F8", enabled: hasLesson, run: () => showPane("problems") },
    { id: "toolkit", title: "Toolkit", enabled: hasLesson, run: () => showPane("toolkit") },
    { id: "report", title: "Validation Report", enabled: hasLesson, run: showReport },
    { id: "focusOutline", title: "Go to the Outline", shortcut: "Mod+Shift+E", enabled: hasLesson, run: focusOutline },
    { id: "foldAll", title: "Fold All Sections", enabled: hasLesson, run: () => foldAll(true) },
    { id: "unfoldAll", title: "Unfold All Sections", enabled: hasLesson, run: () => foldAll(false) },
    "separator",
    {
      title: "Theme",
      entries: [
        { id: "systemTheme", title: "As the System", run: () => setLayout({ theme: "system" }) },
        { id: "lightTheme", title: "Light", run: () => setLayout({ theme: "light" }) },
        { id: "darkTheme", title: "Dark", run: () => setLayout({ theme: "dark" }) },
      ],
    },
  ],
};

const helpMenu: Menu = {
  title: "&Help",
  entries: [
    {
      id: "shortcuts",
      title: "Keyboard Shortcuts",
      shortcut: "F1",
      run: () =>
        palette(
          "Find a shortcut…",
          allCommands().filter(({ command }) => keyLabel(command)),
        ),
    },
    { id: "example", title: "Open the Example Course", run: () => files.leaveFor(backend.openExample) },
    {
      id: "about",
      title: "About Arcwright",
      run: () =>
        ask({
          title: "Arcwright",
          message: "Write courses as Jupyter notebooks. Free software under the MIT licence.",
          answers: ["OK"],
        }),
    },
  ],
};

/** Keys that no menu lists. */
const navigation: Command[] = [
  {
    id: "edit",
    title: "Edit the Cell",
    cellKeys: ["Enter"],
    enabled: hasCell,
    run: () => active.value !== null && edit(active.value),
  },
  { id: "leave", title: "Stop Editing", editorKeys: ["Escape"], enabled: hasCell, run: cells.leave },
  { id: "up", title: "Select the Cell Above", cellKeys: ["ArrowUp", "K"], enabled: hasCell, run: () => step(-1) },
  { id: "down", title: "Select the Cell Below", cellKeys: ["ArrowDown", "J"], enabled: hasCell, run: () => step(1) },
  {
    id: "extendUp",
    title: "Extend the Selection Up",
    cellKeys: ["Shift+ArrowUp", "Shift+K"],
    enabled: hasCell,
    run: () => step(-1, true),
  },
  {
    id: "extendDown",
    title: "Extend the Selection Down",
    cellKeys: ["Shift+ArrowDown", "Shift+J"],
    enabled: hasCell,
    run: () => step(1, true),
  },
  { id: "first", title: "Select the First Cell", cellKeys: ["Home"], enabled: hasCell, run: () => step(-Infinity) },
  { id: "last", title: "Select the Last Cell", cellKeys: ["End"], enabled: hasCell, run: () => step(Infinity) },
];

export function menus(): Menu[] {
  return [fileMenu(), editMenu, insertMenu, scaffoldMenu(), runMenu, exportMenu(), viewMenu, helpMenu];
}

interface Listed {
  command: Command;
  /** The title of the menu that it is in. */
  group: string;
}

export function allCommands(): Listed[] {
  const within = (menu: Menu): Listed[] =>
    menu.entries.flatMap((entry) => {
      if (typeof entry === "string") return [];
      return "entries" in entry ? within(entry) : [{ command: entry, group: menu.title.replace("&", "") }];
    });
  return [...menus().flatMap(within), ...navigation.map((command) => ({ command, group: "Cells" }))];
}

export function commandWithId(id: string): Command | undefined {
  return allCommands().find(({ command }) => command.id === id)?.command;
}

export function run(id: string): void {
  const command = commandWithId(id);
  if (command && (command.enabled?.() ?? true)) void command.run();
}

async function palette(prompt: string, listed: Listed[]): Promise<void> {
  const usable = listed.filter(({ command }) => command.enabled?.() ?? true);
  const choices = usable.map(({ command, group }) => ({
    group,
    label: command.title,
    keys: keyLabel(command),
    value: command,
  }));
  await (await pick(prompt, choices))?.run();
}
