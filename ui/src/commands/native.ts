/** Keeps the native menus in step with the command table. */

import { effect } from "@preact/signals";
import { backend } from "../backend";
import { isEnabled, type Menu } from "../controls/command";
import { awaited } from "../controls/Waiting";
import type { MenuEntry } from "../protocol";
import { dialog, question, reportFailure } from "../state/messages";
import { menus, run } from "./table";

function entryOf(entry: Menu["entries"][number]): MenuEntry {
  if (typeof entry === "string") return { type: entry };
  if ("entries" in entry) return { type: "submenu", text: entry.title, entries: entry.entries.map(entryOf) };
  return {
    type: "item",
    id: entry.id,
    text: entry.liveTitle?.() ?? entry.title,
    enabled: isEnabled(entry),
    shortcut: entry.shortcut?.replace("Mod", "CmdOrCtrl") ?? null,
  };
}

export function keepMenusCurrent(): void {
  let sent = "";
  // Calls run side by side in the backend, where an older menu could overtake a newer one.
  let lastCall = Promise.resolve(null);
  effect(() => {
    const entries = menus().map(entryOf);
    const text = JSON.stringify(entries);
    if (text !== sent) lastCall = lastCall.then(() => backend.setMenu(entries)).catch(reportFailure);
    sent = text;
  });
  void backend.onMenu((id) => {
    const worksInDialogs =
      ["quit", "undo", "redo"].includes(id) && (id === "quit" || document.activeElement?.matches("input, textarea"));
    if (worksInDialogs || !(dialog.value || question.value || awaited.value)) run(id);
  });
}
