import { backend } from "../../backend";
import { buildFromOutline } from "../../builder/BuildDialog";
import type { Menu } from "../../controls/command";
import { editDetails } from "../../lesson/forms";
import { hasLesson } from "../../operations/conditions";
import * as files from "../../operations/files";
import { openPlanner } from "../../operations/plan";
import { drafts, offerDrafts } from "../../safety/RecoveryDialog";
import { act } from "../../state/actions";
import { othersUnsaved, recent } from "../../state/lesson";
import { newFromTemplate } from "../../templates/TemplateDialog";

export function fileMenu(): Menu {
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
