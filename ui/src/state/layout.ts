/** The panes and the theme, remembered between starts. */

import { effect, signal } from "@preact/signals";
import { backend } from "../backend";

export interface Layout {
  outlineWidth: number;
  showsOutline: boolean;
  showsModules: boolean;
  paneWidth: number;
  showsPane: boolean;
  pane: "problems" | "scaffold" | "toolkit";
  theme: "system" | "light" | "dark";
}

/** The version is in the key, so that a later format starts beside this one. */
const KEY = "layout.v1";
const isWide = window.innerWidth >= 1200;
const DEFAULTS: Layout = {
  outlineWidth: isWide ? 280 : 230,
  showsOutline: true,
  showsModules: true,
  paneWidth: isWide ? 330 : 280,
  showsPane: true,
  pane: "problems",
  theme: "system",
};

function stored(): Partial<Layout> {
  try {
    return JSON.parse(localStorage.getItem(KEY) ?? "{}");
  } catch {
    return {};
  }
}

export const layout = signal<Layout>({ ...DEFAULTS, ...stored() });

export function setLayout(change: Partial<Layout>): void {
  layout.value = { ...layout.value, ...change };
  localStorage.setItem(KEY, JSON.stringify(layout.value));
}

const systemIsDark = matchMedia("(prefers-color-scheme: dark)");
const prefersDark = signal(systemIsDark.matches);
systemIsDark.addEventListener("change", (event) => {
  prefersDark.value = event.matches;
});
effect(() => {
  const { theme } = layout.value;
  document.documentElement.dataset.theme = theme === "system" ? (prefersDark.value ? "dark" : "light") : theme;
});

// The menus and the title bar are the system's to draw. They are left alone until the author chooses a theme.
let frameTheme: Layout["theme"] = "system";
effect(() => {
  const { theme } = layout.value;
  if (theme !== frameTheme) void backend.setTheme(theme === "system" ? null : theme);
  frameTheme = theme;
});
