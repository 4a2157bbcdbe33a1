/** What only the author's preview has. It is loaded again after each edit, and keeps its mode and its place. */

import { all, one } from "./dom";

interface Kept {
  path: string;
  mode: string;
  scroll: number;
  openFolds: number[];
}

/** The window's name outlives a reload, and needs no storage. */
function kept(): Partial<Kept> {
  try {
    return JSON.parse(window.name) ?? {};
  } catch {
    return {};
  }
}

export function startPreview(): { runsScripts: boolean; restorePlace: () => void } | null {
  const bar = one(".preview-bar");
  if (!bar) return null;
  const before = kept();
  let mode = before.mode ?? "basic";
  document.body.dataset.mode = mode;
  history.scrollRestoration = "manual";

  const folds = () => all<HTMLDetailsElement>("main details");
  const keep = () => {
    const openFolds = folds().flatMap((fold, index) => (fold.open ? [index] : []));
    window.name = JSON.stringify({ path: location.pathname, mode, scroll: scrollY, openFolds } satisfies Kept);
  };
  addEventListener("pagehide", keep);
  for (const button of all<HTMLButtonElement>("button", bar)) {
    button.setAttribute("aria-pressed", `${button.value === mode}`);
    button.onclick = () => {
      mode = button.value;
      scrollTo(0, 0);
      keep();
      location.reload();
    };
  }
  document.addEventListener("click", (event) => {
    const address = event.target instanceof Element && event.target.closest("a[href]")?.getAttribute("href");
    const leaves = address && !address.startsWith("#");
    if (leaves) event.preventDefault();
    one("output", bar)?.replaceChildren(leaves ? `In the export, this link leads to ${address}` : "");
  });

  const restorePlace = () => {
    if (before.path !== location.pathname) return;
    for (const [index, fold] of folds().entries()) fold.open = before.openFolds?.includes(index) ?? false;
    const scroll = () => scrollTo(0, before.scroll ?? 0);
    scroll();
    // The browser goes to the address's anchor once the page has loaded.
    addEventListener("load", () => setTimeout(scroll));
  };
  return { runsScripts: bar.dataset.scripts === "allowed", restorePlace };
}
