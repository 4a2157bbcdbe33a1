/** Keys, as the command table spells them and as the author reads them. */

import type { Command } from "./command";

const isMac = navigator.userAgent.includes("Mac");

/** `Mod+Shift+Z`. A letter is taken by its place on the keyboard where the layout is not Latin. */
export function keyName(event: KeyboardEvent): string {
  const byPlace = event.code === "Minus" || (event.code.startsWith("Key") && !/^[ -~]$/.test(event.key));
  const key = byPlace ? event.code.replace("Key", "") : event.key;
  const held = [
    (isMac ? event.metaKey : event.ctrlKey) && "Mod",
    (isMac ? event.ctrlKey : event.metaKey) && "Other",
    event.altKey && "Alt",
    event.shiftKey && "Shift",
  ];
  return [...held.filter(Boolean), key.length === 1 ? key.toUpperCase() : key].join("+");
}

const SIGNS: Record<string, string> = {
  Mod: isMac ? "⌘" : "Ctrl",
  Alt: isMac ? "⌥" : "Alt",
  ArrowUp: "↑",
  ArrowDown: "↓",
  Minus: "-",
  Escape: "Esc",
};

export function keyLabel(command: Command): string | undefined {
  const keys = command.shortcut ?? command.cellKeys?.[0] ?? command.editorKeys?.[0];
  return keys?.replace(/\w+/g, (word) => SIGNS[word] ?? word);
}
