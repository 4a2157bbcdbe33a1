/** The one table behind the menus, the keys and the palette. */

import { type Command, isEnabled, type Menu } from "../controls/command";
import { keyLabel } from "../controls/keyNames";
import { pick } from "../controls/Picker";
import { editCell } from "../lesson/commands";
import * as cells from "../operations/cells";
import { hasCell } from "../operations/conditions";
import { step } from "../state/selection";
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
  editCell,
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
  return [
    fileMenu(),
    editMenu,
    insertMenu,
    scaffoldMenu(),
    runMenu,
    exportMenu(),
    viewMenu(openPalette),
    helpMenu(showShortcuts),
  ];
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

function findCommand(id: string): Command | undefined {
  return allCommands().find(({ command }) => command.id === id)?.command;
}

/** For an id that is written in the source, where an unknown one is a slip. */
export function commandWithId(id: string): Command {
  const command = findCommand(id);
  if (!command) throw new Error(`There is no command ${id}`);
  return command;
}

/** A native menu may still offer a recent file that has left the table, so an unknown id does nothing. */
export function run(id: string): void {
  const command = findCommand(id);
  if (command && isEnabled(command)) void command.run();
}

/** Where the focus is. Typing goes to an editor or a field, and "cells" is anywhere else in a lesson. */
export type Place = "editor" | "field" | "cells";

function answersTo(command: Command, key: string, place: Place): boolean {
  if (command.shortcut === key) return true;
  if (command.editorKeys?.includes(key) && (place !== "field" || key.startsWith("Mod+"))) return true;
  return place === "cells" && (command.cellKeys?.includes(key) ?? false);
}

export function commandFor(key: string, place: Place): Command | undefined {
  return allCommands().find(({ command }) => answersTo(command, key, place) && isEnabled(command))?.command;
}

function openPalette(): Promise<void> {
  return pickAndRun("Type a command…", allCommands());
}

function showShortcuts(): Promise<void> {
  const withKeys = allCommands().filter(({ command }) => keyLabel(command) !== undefined);
  return pickAndRun("Find a shortcut…", withKeys);
}

async function pickAndRun(prompt: string, offered: Listed[]): Promise<void> {
  const usable = offered.filter(({ command }) => isEnabled(command));
  const choices = usable.map(({ command, group }) => ({
    group,
    label: command.title,
    keys: keyLabel(command),
    value: command,
  }));
  await (await pick(prompt, choices))?.run();
}
