import type { Command, Menu } from "../../controls/command";
import { hasCell } from "../../operations/conditions";
import { showPane } from "../../operations/panes";
import type { Pass } from "../../protocol";
import { openBlankForm } from "../../scaffold/forms";
import { loadMisconceptions, scaffoldMode } from "../../scaffold/ScaffoldPane";
import { act } from "../../state/actions";
import { isOpen } from "../../state/lesson";
import { active } from "../../state/selection";

function form(pass: Pass, title: string): Command {
  return { id: `scaffold:${pass}`, title, enabled: hasCell, run: () => openBlankForm(pass) };
}

function pane(mode: typeof scaffoldMode.value, title: string): Command {
  const run = () => {
    scaffoldMode.value = mode;
    showPane("scaffold");
  };
  return { id: `scaffold:${mode}`, title, enabled: () => isOpen.value, run };
}

export function scaffoldMenu(): Menu {
  const withLog = async () => {
    await loadMisconceptions();
    pane("suggest", "").run();
  };
  return {
    title: "&Scaffold",
    entries: [
      { ...pane("suggest", "Suggest Scaffolds"), shortcut: "F7" },
      { ...pane("review", "Review Scaffolds"), shortcut: "Shift+F7" },
      { id: "misconceptions", title: "Use a Misconception Log…", enabled: () => isOpen.value, run: withLog },
      "separator",
      form("failure", "Designed Failure…"),
      form("skeleton", "Skeleton First…"),
      form("artifact", "Exports Table…"),
      form("strategy", "Reading Strategy…"),
      form("troubleshooting", "Troubleshooting Callout…"),
      "separator",
      { ...form("optional", "Mark as Optional Depth…"), run: () => openBlankForm("optional", { bonus: false }) },
      {
        id: "unmarkOptional",
        title: "Unmark Optional Depth",
        enabled: hasCell,
        run: () => active.value !== null && act({ type: "unmarkOptional", cell: active.value }),
      },
      {
        id: "bonus",
        title: "Split Out as Bonus Notebook…",
        enabled: hasCell,
        run: () => openBlankForm("optional", { bonus: true }),
      },
    ],
  };
}
