import type { Menu } from "../../controls/command";
import { goToModule } from "../../course/ArcModules";
import * as cells from "../../operations/cells";
import { hasLesson } from "../../operations/conditions";
import { focusOutline, showPane } from "../../operations/panes";
import { foldSections, unfoldSections } from "../../outline/commands";
import { showReport } from "../../panes/Problems";
import { layout, setLayout } from "../../state/layout";
import { showsCourse, status } from "../../state/lesson";
import { previewCommands } from "../reading";

export function viewMenu(openPalette: () => unknown): Menu {
  return {
    title: "&View",
    entries: [
      {
        id: "palette",
        title: "Command Palette…",
        shortcut: "Mod+Shift+P",
        editorKeys: ["Mod+K", "Mod+Shift+C"],
        run: openPalette,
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
      ...previewCommands,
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
      {
        id: "focusOutline",
        title: "Go to the Outline",
        shortcut: "Mod+Shift+E",
        enabled: hasLesson,
        run: focusOutline,
      },
      foldSections,
      unfoldSections,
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
}
