/** Light, dark and paper. */

import { all } from "./dom";

const root = document.documentElement;

/** Follows the system until the reader chooses. Returns the switch. */
export function followTheme(): () => void {
  const system = matchMedia("(prefers-color-scheme: dark)");
  const set = (isDark: boolean) => {
    root.dataset.theme = isDark ? "dark" : "light";
  };
  set(system.matches);
  system.addEventListener("change", () => set(system.matches));
  return () => set(root.dataset.theme !== "dark");
}

/** Paper is white, and cannot be unfolded. Solutions are printed only if the reader has opened them. */
export function preparePrinting(): void {
  addEventListener("beforeprint", () => {
    const theme = root.dataset.theme;
    const folds = all<HTMLDetailsElement>(".fold.optional:not([open])");
    root.dataset.theme = "light";
    for (const fold of folds) fold.open = true;
    const restore = () => {
      root.dataset.theme = theme;
      for (const fold of folds) fold.open = false;
    };
    addEventListener("afterprint", restore, { once: true });
  });
}
