/** What a menu item, a key or a button does. */

export interface Command {
  id: string;
  title: string;
  /** The title, where it depends on the state. */
  liveTitle?: () => string;
  /** Works everywhere, and is shown in the menu. `Mod` is Ctrl, or ⌘ on a Mac. */
  shortcut?: string;
  /** Work while cells or the outline have the focus, but not while typing. `D D` is two presses. */
  cellKeys?: string[];
  /** Work while typing in a cell too. */
  editorKeys?: string[];
  enabled?: () => boolean;
  run: () => unknown;
}

export interface Menu {
  title: string;
  entries: (Command | Menu | "separator" | "textClipboard")[];
}

export function isEnabled(command: Command): boolean {
  return command.enabled?.() ?? true;
}
