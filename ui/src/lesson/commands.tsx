/** The commands that a cell's toolbar shares with the menus. */

import type { Command } from "../controls/command";
import { nudge, onCells } from "../operations/cells";
import { hasCell } from "../operations/conditions";
import { show } from "../state/messages";
import { active, edit } from "../state/selection";
import { TagsDialog } from "./TagsDialog";

export const editCell: Command = {
  id: "edit",
  title: "Edit the Cell",
  cellKeys: ["Enter"],
  enabled: hasCell,
  run: () => active.value !== null && edit(active.value),
};

export const editTags: Command = {
  id: "tags",
  title: "Tags…",
  cellKeys: ["T"],
  enabled: hasCell,
  run: () => active.value !== null && show(<TagsDialog cell={active.value} />),
};

export const moveUp: Command = {
  id: "moveUp",
  title: "Move Up",
  cellKeys: ["Alt+ArrowUp", "Mod+Shift+ArrowUp"],
  enabled: hasCell,
  run: () => nudge("before"),
};

export const moveDown: Command = {
  id: "moveDown",
  title: "Move Down",
  cellKeys: ["Alt+ArrowDown", "Mod+Shift+ArrowDown"],
  enabled: hasCell,
  run: () => nudge("after"),
};

export const duplicateCells: Command = {
  id: "duplicate",
  title: "Duplicate Cells",
  shortcut: "Mod+Shift+D",
  enabled: hasCell,
  run: onCells("duplicate"),
};

export const deleteCells: Command = {
  id: "delete",
  title: "Delete Cells",
  cellKeys: ["D D", "Delete"],
  enabled: hasCell,
  run: onCells("delete"),
};
