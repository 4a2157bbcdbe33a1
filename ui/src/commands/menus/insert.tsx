import type { Menu } from "../../controls/command";
import { PartDialog } from "../../lesson/forms";
import * as cells from "../../operations/cells";
import { hasCell, hasLesson } from "../../operations/conditions";
import * as files from "../../operations/files";
import { act } from "../../state/actions";
import { show } from "../../state/messages";
import { active } from "../../state/selection";
import { elementEntries } from "../../templates/elements";

export const insertMenu: Menu = {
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
