import { backend } from "../../backend";
import { ask } from "../../state/messages";
import type { Menu } from "../command";
import * as files from "../files";
import { keyLabel } from "../keyNames";
import { palette } from "../table";

export const helpMenu: Menu = {
  title: "&Help",
  entries: [
    {
      id: "shortcuts",
      title: "Keyboard Shortcuts",
      shortcut: "F1",
      run: () => palette("Find a shortcut…", keyLabel),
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
