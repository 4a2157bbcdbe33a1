/** The eight blocks of `showPreview`. Their content is rows of cells, each a `div`. */

import { make } from "./dom";

type Row = Node[][];

const box = (className: string, cell: Node[] = []) => make("div", className, ...cell);
const titled = (className: string, [title, ...rest]: Row) =>
  make("div", className, box("block-title", title), ...rest.map((cell) => box("", cell)));

function folds(rows: Row[]): HTMLElement[] {
  return rows.map(([title = [], ...rest]) =>
    make("details", "fold", make("summary", "", ...title), ...rest.map((cell) => box("folded", cell))),
  );
}

function tabs(rows: Row[]): HTMLElement[] {
  const panels = rows.map((row) => box("", row.slice(1).flat()));
  const buttons = rows.map(([title = []]) => Object.assign(make("button", "", ...title), { type: "button" }));
  const select = (chosen: number) => {
    for (const [index, button] of buttons.entries()) {
      button.setAttribute("aria-selected", `${index === chosen}`);
      button.tabIndex = index === chosen ? 0 : -1;
      panels[index]?.toggleAttribute("hidden", index !== chosen);
    }
  };
  for (const [index, button] of buttons.entries()) {
    button.setAttribute("role", "tab");
    panels[index]?.setAttribute("role", "tabpanel");
    button.onclick = () => select(index);
    button.onkeydown = (event) => {
      const step = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
      if (!step) return;
      event.preventDefault();
      const next = (index + step + buttons.length) % buttons.length;
      select(next);
      buttons[next]?.focus();
    };
  }
  select(0);
  const list = make("div", "", ...buttons);
  list.setAttribute("role", "tablist");
  return [list, ...panels];
}

function table([head = [], ...body]: Row[]): HTMLElement[] {
  const line = (row: Row, tag: "th" | "td") => make("tr", "", ...row.map((cell) => make(tag, "", ...cell)));
  const lines = body.map((row) => line(row, "td"));
  return [make("table", "", make("thead", "", line(head, "th")), make("tbody", "", ...lines))];
}

const BLOCKS = new Map<string, (rows: Row[]) => HTMLElement[]>([
  ["accordion", folds],
  ["cards", (rows) => rows.map((row) => titled("tile", row))],
  ["tabs", tabs],
  ["grid", (rows) => rows.map((row) => titled("tile", row))],
  ["table", table],
  ["hero", (rows) => [titled("", rows.flat())]],
  [
    "quote",
    (rows) =>
      rows.map(([words, ...by]) => make("figure", "", box("words", words), make("figcaption", "", ...by.flat()))),
  ],
  ["code-expander", (rows) => folds(rows.map((row) => (row.length > 1 ? row : [[new Text("Code")], ...row])))],
]);

/** An element's `div`s, if it holds nothing else. */
function divisions(element: Element): Element[] {
  const isLoose = (node: Node) => (node instanceof Element ? node.tagName !== "DIV" : node.textContent?.trim());
  const isDivided = element.children.length > 0 && ![...element.childNodes].some(isLoose);
  return isDivided ? [...element.children] : [element];
}

function widthOf(name: string, cells: number): number {
  if (cells % 2 === 0) return 2;
  if (name === "table") return cells % 3 === 0 ? 3 : 2;
  return name === "cards" || name === "grid" ? 1 : 2;
}

/** A block that is not one of the eight shows its content as it is. */
export function decorate(name: string, content: unknown): HTMLElement {
  const block = make("div", "block");
  block.dataset.block = name;
  // This is markup from a script that is already running.
  if (content instanceof Node) block.append(content);
  else block.innerHTML = `${content ?? ""}`;
  const build = BLOCKS.get(name);
  if (!build) return block;
  let rows: Row[] = divisions(block).map((row) => divisions(row).map((cell) => [...cell.childNodes]));
  // Guides often write one long row, and mean it as pairs.
  const [only] = rows;
  if (only && rows.length === 1 && only.length > 2) {
    const width = widthOf(name, only.length);
    rows = Array.from({ length: Math.ceil(only.length / width) }, (_, at) => only.slice(at * width, (at + 1) * width));
  }
  block.replaceChildren(...build(rows));
  return block;
}
