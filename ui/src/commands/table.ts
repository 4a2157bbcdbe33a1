/** The one table behind the menus, the keys and the palette. */

import { pick } from "../shell/Picker";
import { active, edit, step } from "../state/selection";
import * as cells from "./cells";
import { type Command, hasCell, type Menu } from "./command";
import { keyLabel } from "./keyNames";
import { editMenu } from "./menus/edit";
import { exportMenu } from "./menus/export";
import { fileMenu } from "./menus/file";
import { helpMenu } from "./menus/help";
import { insertMenu } from "./menus/insert";
import { runMenu } from "./menus/run";
import { scaffoldMenu } from "./menus/scaffold";
import { viewMenu } from "./menus/view";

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

export async function palette(prompt: string, isWanted: (command: Command) => unknown = () => true): Promise<void> {
  const usable = allCommands().filter(({ command }) => isWanted(command) && (command.enabled?.() ?? true));
  const choices = usable.map(({ command, group }) => ({
    group,
    label: command.title,
    keys: keyLabel(command),
    value: command,
  }));
  await (await pick(prompt, choices))?.run();
}
