/** Turns key presses into commands. */

import { effect } from "@preact/signals";
import { keyName } from "../controls/keyNames";
import { awaited } from "../controls/Waiting";
import { paste } from "../operations/cells";
import { attachImage } from "../operations/files";
import { planner } from "../operations/plan";
import { pending } from "../state/actions";
import { onEditorReady, typeIntoEditor } from "../state/editorHandle";
import { isOpen, showsCourse, status } from "../state/lesson";
import { dialog, question } from "../state/messages";
import { editing } from "../state/selection";
import { commandFor, type Place } from "./table";

/** How soon the second press of `D D` must follow. */
const CHORD_MILLISECONDS = 1000;
let previous = { name: "", at: 0 };

/** Keys that were pressed while the lesson was changing. `B`, Enter and a word must reach the cell that `B` makes. */
const backlog: KeyboardEvent[] = [];

function placeOf(target: EventTarget | null): Place {
  if (showsCourse.value || planner.value) return "field";
  if (!(target instanceof Element)) return "cells";
  if (target.closest(".cm-editor")) return "editor";
  return target.closest("input, textarea, select, .pane, .find-bar") ? "field" : "cells";
}

function press(event: KeyboardEvent, place: Place): void {
  const name = keyName(event);
  const chord = event.timeStamp - previous.at < CHORD_MILLISECONDS ? `${previous.name} ${name}` : name;
  const command = commandFor(chord, place) ?? commandFor(name, place);
  previous = { name: command ? "" : name, at: event.timeStamp };
  if (command) {
    event.preventDefault();
    void command.run();
  }
}

function isPlain(event: KeyboardEvent): boolean {
  return (
    !event.ctrlKey &&
    !event.metaKey &&
    !event.altKey &&
    (event.key.length === 1 || (event.key === "Enter" && !event.shiftKey))
  );
}

function onKeyDown(event: KeyboardEvent): void {
  if (event.defaultPrevented || event.isComposing || dialog.value || question.value || awaited.value) return;
  if (["Shift", "Control", "Alt", "Meta"].includes(event.key)) return;
  const place = placeOf(event.target);
  const pressesButton =
    ["Enter", " "].includes(event.key) && event.target instanceof Element && event.target.closest("button, a, summary");
  const copiesText = keyName(event) === "Mod+C" && !document.getSelection()?.isCollapsed;
  if (pressesButton || copiesText) return;
  const isChanging = pending.value > 0 || backlog.length > 0 || editing.value?.takesFocus;
  if (place === "cells" && isChanging && (isPlain(event) || commandFor(keyName(event), place))) {
    event.preventDefault();
    backlog.push(event);
    setTimeout(catchUp);
  } else {
    press(event, place);
  }
}

/** Called again whenever what it waits for has happened. */
function catchUp(): void {
  for (let event = backlog[0]; event && pending.peek() === 0; event = backlog[0]) {
    const isTyping = editing.peek()?.takesFocus ?? false;
    if (isTyping && isPlain(event)) {
      // All the text at once, since the editor takes the keys that follow as soon as it has the focus.
      const end = backlog.findIndex((later) => !isPlain(later));
      const typed = backlog.slice(0, end < 0 ? undefined : end);
      if (!typeIntoEditor(typed.map(({ key }) => (key === "Enter" ? "\n" : key)).join(""))) return;
      backlog.splice(0, typed.length);
    } else {
      backlog.shift();
      press(event, isTyping ? "editor" : "cells");
    }
  }
}

/** Ctrl+V gives what was copied last, as far as that can be told: cells if there are any, or else an image. */
function onPaste(event: ClipboardEvent): void {
  const place = placeOf(event.target);
  if (!isOpen.value || dialog.value || place === "field") return;
  if (place === "editor" && event.clipboardData?.getData("text/plain")) return;
  event.preventDefault();
  if (place === "cells" && status.value?.canPaste) paste("after");
  else void attachImage("clipboard");
}

export function listenForKeys(): void {
  window.addEventListener("keydown", onKeyDown);
  window.addEventListener("paste", onPaste, { capture: true });
  onEditorReady(catchUp);
  effect(() => {
    if (pending.value === 0) setTimeout(catchUp);
  });
}
