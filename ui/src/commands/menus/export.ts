import type { Command, Menu } from "../../controls/command";
import { exportModule } from "../../course/Artifacts";
import { exportCourse } from "../../course/HandoutDialog";
import { exportAs } from "../../operations/exporting";
import { chosenScope } from "../../panes/Toolkit";
import type { ModuleKind } from "../../protocol";
import { isOpen } from "../../state/lesson";
import { tasks } from "../../state/tasks";
import { exportHtml } from "../reading";

export function exportMenu(): Menu {
  const entry = (id: string, title: string, run: () => unknown): Command => ({
    id: `export:${id}`,
    title,
    enabled: () => isOpen.value,
    run,
  });
  const ofModule = (kind: ModuleKind, title: string) => entry(kind, title, () => exportModule(kind));
  return {
    title: "E&xport",
    entries: [
      entry("notebook", "Notebook…", () => exportAs("notebook")),
      entry("toolkit", "Toolkit of This Lesson…", () => exportAs({ toolkit: "lesson" })),
      entry("folderToolkit", "Toolkit of the Course Folder…", () => {
        chosenScope.value = "folder";
        return exportAs({ toolkit: "folder" });
      }),
      "separator",
      ofModule("student", "Student Copy"),
      ofModule("previous", "Previous Modules"),
      ofModule("summary", "Summary Script"),
      ofModule("distilled", "Distilled Notebook"),
      "separator",
      entry("html", "HTML…", exportHtml),
      entry("course", "Export Course…", () => exportCourse()),
      entry("scaffolds", "Scaffold Report…", () => exportAs("scaffoldReport")),
      "separator",
      {
        id: "stopTask",
        title: "Stop Background Work",
        enabled: () => tasks.value.some(({ stop }) => stop),
        run: () => tasks.value.findLast(({ stop }) => stop)?.stop?.(),
      },
      {
        id: "resumeTask",
        title: "Continue Background Work…",
        enabled: () => tasks.value.some(({ resume }) => resume),
        run: () => tasks.value.find(({ resume }) => resume)?.resume?.(),
      },
    ],
  };
}
