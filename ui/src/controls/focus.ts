/** The keyboard always has a place: when what had the focus goes, the screen in view takes it. */

/** The first that is on the page wins. */
const HOMES = [
  "dialog[open] :is(input, textarea, button):enabled",
  ".lesson",
  ".open-lesson[aria-current='true']",
  ".course .segments [aria-pressed='true']",
  ".plan-questions :is(input, textarea, button):not([tabindex='-1'])",
  ".ways-in button",
];

export function keepFocusOnThePage(): void {
  let last: Element | null = null;
  document.addEventListener("focusin", ({ target }) => {
    last = target instanceof Element ? target : null;
  });
  const rescue = () => {
    // A click on nothing also leaves the focus with the body, and that is the author's choice.
    if (document.activeElement !== document.body || last?.isConnected) return;
    const homes = HOMES.map((home) => document.querySelector<HTMLElement>(home));
    homes.find(Boolean)?.focus({ preventScroll: true });
  };
  new MutationObserver(rescue).observe(document.body, { childList: true, subtree: true });
  rescue();
}

export function focusLesson(): void {
  document.querySelector<HTMLElement>(".lesson")?.focus({ preventScroll: true });
}
