/** Brings a side of the window into view, and gives it the focus. */

import { type Layout, setLayout } from "../state/layout";
import { showsCourse } from "../state/lesson";
import { editing } from "../state/selection";

export function showPane(pane: Layout["pane"]): void {
  setLayout({ pane, showsPane: true });
  showsCourse.value = false;
  setTimeout(() => document.querySelector<HTMLElement>(".tabs [aria-selected='true']")?.focus());
}

export function focusOutline(): void {
  setLayout({ showsOutline: true });
  editing.value = null;
  setTimeout(() => document.querySelector<HTMLElement>(".outline")?.focus());
}
