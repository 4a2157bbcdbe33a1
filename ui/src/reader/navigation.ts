/** Pages, links, the contents and progress. */

import { all, onAction, one } from "./dom";

const COVER = -1;
/** A heading this near the top of the window is the one being read. */
const READING_LINE = 120;

function targetOf(hash: string): HTMLElement | null {
  try {
    return document.getElementById(decodeURIComponent(hash.slice(1)));
  } catch {
    return null;
  }
}

/** `onShow` gets each stretch of the lesson as it comes into view. */
export function startNavigation(onShow: (shown: HTMLElement) => void): void {
  const isPaged = document.body.classList.contains("paged");
  const pages = all("main > .page");
  const entries = all<HTMLAnchorElement>(".contents a").map((link) => ({ link, heading: targetOf(link.hash) }));
  const menu = one<HTMLDetailsElement>(".menu");
  let [current, lastRead] = [COVER, 0];

  function show(number: number): void {
    current = number;
    const page = pages[number];
    for (const other of pages) other.classList.toggle("current", other === page);
    document.body.classList.toggle("reading", page !== undefined);
    document.body.classList.toggle("at-end", number === pages.length - 1);
    one(".pager output")?.replaceChildren(`${number + 1} / ${pages.length}`);
    one(".pager [data-action=previous]")?.toggleAttribute("disabled", number <= 0);
    one(".pager [data-action=next]")?.toggleAttribute("disabled", number >= pages.length - 1);
    scrollTo(0, 0);
    if (page) {
      lastRead = number;
      onShow(page);
    }
    markProgress();
  }

  /** The address names the page, so that it can be shared, and is there after a reload. */
  function turnTo(number: number): void {
    if (number === current || (number !== COVER && !pages[number])) return;
    show(number);
    const id = pages[number]?.querySelector("[id]")?.id;
    history.replaceState(null, "", id ? `#${encodeURIComponent(id)}` : location.pathname + location.search);
  }

  function reveal(hash: string): void {
    const target = targetOf(hash);
    const number = pages.findIndex((page) => page.contains(target));
    if (isPaged && !target?.closest("dialog")) show(hash === "#top" ? Math.max(number, 0) : number);
    for (let fold = target?.closest("details"); fold; fold = fold.parentElement?.closest("details")) {
      // The address of a page is that of its first cell, which is no reason to give a solution away.
      if (!(fold.querySelector("summary")?.contains(target) && target?.matches(".cell"))) fold.open = true;
    }
    const isAtTop = isPaged && (target?.getBoundingClientRect().top ?? 0) < innerHeight / 3;
    if (!isAtTop) target?.scrollIntoView();
  }

  function markProgress(): void {
    const room = document.documentElement.scrollHeight - innerHeight;
    const done = isPaged ? (current + 1) / pages.length : room > 0 ? Math.min(scrollY / room, 1) : 1;
    const bar = one(".progress");
    bar?.style.setProperty("--done", `${done}`);
    bar?.setAttribute("aria-valuenow", `${Math.round(done * 100)}`);
    const isPassed = ({ heading }: (typeof entries)[number]) => {
      const page = heading?.closest<HTMLElement>(".page");
      if (!heading || !page) return false;
      if (isPaged) return pages.indexOf(page) <= current;
      return heading.offsetParent !== null && heading.getBoundingClientRect().top < READING_LINE;
    };
    const here = entries.findLast(isPassed)?.heading;
    for (const { link, heading } of entries) {
      if ((heading === here) === link.hasAttribute("aria-current")) continue;
      if (heading === here) link.setAttribute("aria-current", "location");
      else link.removeAttribute("aria-current");
      const outline = link.closest(".outline");
      if (heading === here && outline) outline.scrollTop = link.offsetTop - outline.clientHeight / 2;
    }
  }

  document.addEventListener("click", (event) => {
    const clicked = event.target instanceof Element ? event.target : null;
    const link = clicked?.closest("a[href^='#']")?.getAttribute("href");
    if (menu && (link || !menu.contains(clicked))) menu.open = false;
    // The browser says nothing of a link to where it already is.
    if (link && targetOf(link) === targetOf(location.hash)) reveal(link);
  });
  document.addEventListener("keydown", (event) => {
    const isTyping =
      event.target instanceof Element && event.target.closest("input, textarea, select, [contenteditable]");
    const isTaken = event.defaultPrevented || event.altKey || event.ctrlKey || event.metaKey || event.shiftKey;
    if (isTyping || isTaken || one("dialog[open]")) return;
    const turns: Record<string, number> = {
      ArrowRight: current === COVER ? lastRead : current + 1,
      ArrowLeft: current === 0 ? 0 : current - 1,
      Home: 0,
      End: pages.length - 1,
      Escape: COVER,
    };
    const number = turns[event.key];
    if (event.key === "Escape" && menu?.open) menu.open = false;
    else if (isPaged && number !== undefined) {
      event.preventDefault();
      turnTo(number);
    }
  });
  onAction("start", () => turnTo(lastRead));
  onAction("previous", () => turnTo(current - 1));
  onAction("next", () => turnTo(current + 1));
  onAction("close", () => turnTo(COVER));
  addEventListener("hashchange", () => reveal(location.hash));
  if (!isPaged) addEventListener("scroll", markProgress, { passive: true });

  const main = one("main");
  if (main && !isPaged) onShow(main);
  reveal(location.hash);
  markProgress();
}
