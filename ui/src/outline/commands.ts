/** The commands that the outline's bar shares with the menus. */

import type { Command } from "../controls/command";
import { hasLesson } from "../operations/conditions";
import { foldAll } from "../state/outline";

export const foldSections: Command = {
  id: "foldAll",
  title: "Fold All Sections",
  enabled: hasLesson,
  run: () => foldAll(true),
};

export const unfoldSections: Command = {
  id: "unfoldAll",
  title: "Unfold All Sections",
  enabled: hasLesson,
  run: () => foldAll(false),
};
