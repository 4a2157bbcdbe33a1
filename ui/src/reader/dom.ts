export function all<Found extends Element = HTMLElement>(selector: string, within: ParentNode = document): Found[] {
  return [...within.querySelectorAll<Found>(selector)];
}

export function one<Found extends Element = HTMLElement>(
  selector: string,
  within: ParentNode = document,
): Found | null {
  return within.querySelector<Found>(selector);
}

export function make<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  className: string,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const element = document.createElement(tag);
  if (className) element.className = className;
  element.append(...children);
  return element;
}

/** Handles every button with this `data-action`. */
export function onAction(action: string, handle: () => void): void {
  for (const button of all(
    `.bar [data-action=${action}], header [data-action=${action}], .pager [data-action=${action}]`,
  )) {
    button.addEventListener("click", handle);
  }
}

/** A click beside a dialog closes it. */
export function showDialog(dialog: HTMLDialogElement): void {
  dialog.onclick = (event) => {
    const box = dialog.getBoundingClientRect();
    const isInside = event.x >= box.left && event.x <= box.right && event.y >= box.top && event.y <= box.bottom;
    if (event.target === dialog && !isInside) dialog.close();
  };
  dialog.showModal();
}
