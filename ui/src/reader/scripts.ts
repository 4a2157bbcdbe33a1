/** JavaScript cells. Each is the body of a fresh async function, with a console of its own. */

import { decorate } from "./blocks";
import { describe, describeAll } from "./describe";
import { all, make, one, showDialog } from "./dom";

/** Autorun goes on to the next cell after this long, since a cell may wait for ever. */
const PATIENCE_MS = 2000;
const MOST_LINES = 2000;
const LEVELS = {
  log: "text",
  info: "text",
  debug: "text",
  dir: "text",
  table: "text",
  group: "text",
  warn: "stderr",
  error: "error",
};

const AsyncFunction = (async () => {}).constructor as new (
  ...source: string[]
) => (console: object) => Promise<unknown>;

/** The run that `showPreview` belongs to. */
let latest: { outputs: HTMLElement; isAsked: boolean } | null = null;

export function prepareScripts(): void {
  // The page's import map leads the guides' `/scripts/ipynb-helpers.js` to these.
  Object.assign(window, { showPreview, testBlock: async (name: string, content: unknown) => decorate(name, content) });
  for (const cell of all(".cell.script")) {
    const button = Object.assign(make("button", "button run", "Run"), { type: "button", title: "Shift+Enter" });
    button.onclick = () => run(cell, true);
    one(".input", cell)?.append(button);
    const code = one(".input code", cell);
    if (!code) continue;
    code.setAttribute("contenteditable", "plaintext-only");
    code.spellcheck = false;
    code.onkeydown = (event) => {
      if (event.key === "Escape") code.blur();
      if (event.key !== "Enter" || !event.shiftKey) return;
      event.preventDefault();
      void run(cell, true);
    };
  }
}

export async function autorun(within: HTMLElement): Promise<void> {
  for (const cell of all(".cell.script:not(.skipped)", within)) {
    if (cell.classList.contains("ran")) continue;
    await Promise.race([run(cell, false), new Promise((resolve) => setTimeout(resolve, PATIENCE_MS))]);
  }
}

function sourceOf(cell: HTMLElement): string {
  const code = one(".input code", cell)?.cloneNode(true) as HTMLElement | undefined;
  for (const typedBreak of code ? all("br", code) : []) typedBreak.replaceWith("\n");
  return code?.textContent ?? "";
}

async function run(cell: HTMLElement, isAsked: boolean): Promise<void> {
  // What an earlier run still prints goes to an element that has left the page.
  const outputs = make("div", "outputs");
  outputs.setAttribute("aria-live", isAsked ? "polite" : "off");
  one(".outputs", cell)?.replaceWith(outputs);
  if (isAsked) outputs.closest("details")?.setAttribute("open", "");
  let lines = 0;
  const print = (kind: string, text: string) => {
    const [className, last] = [`output output-${kind}`, outputs.lastElementChild];
    if (last?.className === className) last.append(`\n${text}`);
    else outputs.append(make("pre", className, text));
  };
  const own: Record<string, unknown> = Object.create(console);
  for (const [method, kind] of Object.entries(LEVELS)) {
    own[method] = (...values: unknown[]) => {
      if (++lines <= MOST_LINES) print(kind, values.length > 0 ? describeAll(values) : "");
      else if (lines === MOST_LINES + 1) print("stderr", `Only the first ${MOST_LINES} lines are shown.`);
    };
  }
  latest = { outputs, isAsked };
  cell.classList.add("ran", "running");
  try {
    const result = await new AsyncFunction("console", sourceOf(cell))(own);
    if (result instanceof Element && !result.isConnected) outputs.append(make("div", "output prose", result));
    else if (result !== undefined) print("result", describe(result));
  } catch (error) {
    print("error", describe(error));
  }
  cell.classList.remove("running");
}

/** A block opens over the page if the reader asked for the run, and stays under its cell afterwards. */
async function showPreview(name: string, content: unknown): Promise<HTMLElement> {
  const block = decorate(name, content);
  const home = make("div", "output prose", block);
  latest?.outputs.append(home);
  if (latest?.isAsked === false || one("dialog[open]")) return block;
  const close = Object.assign(make("button", "tool"), { type: "button", onclick: () => dialog.close() });
  close.setAttribute("aria-label", "Close");
  const dialog = make(
    "dialog",
    "shown-block",
    make("form", "", make("strong", "", name), close),
    make("div", "prose", block),
  );
  dialog.onclose = () => {
    home.append(block);
    dialog.remove();
  };
  document.body.append(dialog);
  showDialog(dialog);
  return block;
}
