import { backend } from "../../backend";
import type { Menu } from "../../controls/command";
import * as files from "../../operations/files";
import { showLog } from "../../safety/LogDialog";
import { ask } from "../../state/messages";

export function helpMenu(showShortcuts: () => unknown): Menu {
  return {
    title: "&Help",
    entries: [
      {
        id: "shortcuts",
        title: "Keyboard Shortcuts",
        shortcut: "F1",
        run: showShortcuts,
      },
      { id: "example", title: "Open the Example Course", run: () => files.leaveFor(backend.openExample) },
      { id: "log", title: "Show Log", run: showLog },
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
}
