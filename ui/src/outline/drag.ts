/** Dragging in the outline. Rows come and go as it scrolls, so the drop is worked out from the pointer's height. */

import { signal } from "@preact/signals";
import { DragGesture } from "@use-gesture/vanilla";
import { backend } from "../backend";
import type { Dragged, DropPreview, DropTarget } from "../protocol";
import { act } from "../state/actions";
import { rowOf } from "../state/lesson";
import { count } from "../state/messages";
import { selected, selectedCells } from "../state/selection";
import { ROW_HEIGHT, type Row, rows } from "./rows";

/** A place between two rows. */
interface Gap {
  /** The index of the row below it. */
  at: number;
  depth: number;
  to: DropTarget;
}

export interface Drag {
  what: Dragged;
  label: string;
  /** The ids of the rows that travel. */
  lifted: ReadonlySet<string>;
  gap: Gap | null;
  /** The backend's word on dropping at `gap`, once it has come. */
  preview: DropPreview | null;
}

export const drag = signal<Drag | null>(null);
export const pointer = signal({ x: 0, y: 0 });

/** Within this distance of the top or the bottom the list scrolls, and faster the nearer. */
const EDGE = 40;

/** The index after the last row that is inside the row at `index`. */
function endOf(all: Row[], index: number): number {
  let end = index + 1;
  while ((all[end]?.depth ?? -1) > (all[index]?.depth ?? 0)) end++;
  return end;
}

/** A section keeps its heading's level, so it goes beside sections as deep as itself, or at the end of one above. */
function sectionGaps(all: Row[], own: number): Gap[] {
  const { depth, section: moved } = all[own] ?? { depth: 0, section: null };
  const gaps = new Map<number, Gap>();
  all.forEach(({ section }, at) => {
    if (section?.depth === depth) {
      gaps.set(at, { at, depth, to: { beforeSection: section.id } });
      gaps.set(endOf(all, at), { at: endOf(all, at), depth, to: { afterSection: section.id } });
    } else if (section?.depth === depth - 1 && !moved?.isPart) {
      gaps.set(endOf(all, at), { at: endOf(all, at), depth, to: { afterSection: section.id } });
    }
  });
  return [...gaps.values()];
}

function cellGaps(all: Row[]): Gap[] {
  const depthAfter = (row: Row | undefined) => (row ? row.depth + Number(row.section !== null && !row.isFolded) : 0);
  const gaps = all.map(({ section, cell, depth }, at): Gap => {
    return section
      ? { at, depth: depthAfter(all[at - 1]), to: { beforeSection: section.id } }
      : { at, depth, to: { beforeCell: cell } };
  });
  return [...gaps, { at: all.length, depth: depthAfter(all.at(-1)), to: "end" }];
}

function lift(all: Row[], index: number, row: Row): [Drag, Gap[]] {
  const ids = (lifted: Row[]) => new Set(lifted.map(({ id }) => id));
  if (row.section) {
    const lifted = ids(all.slice(index, endOf(all, index)));
    return [
      { what: { section: row.section.id }, label: row.section.title, lifted, gap: null, preview: null },
      sectionGaps(all, index),
    ];
  }
  const cells = new Set(selected.value.has(row.cell) ? selectedCells() : [row.cell]);
  const label = cells.size > 1 ? count(cells.size, "cell") : rowOf(row.cell)?.value.label || "Empty cell";
  const lifted = ids(all.filter(({ cell }) => cells.has(cell)));
  return [{ what: { cells: [...cells] }, label, lifted, gap: null, preview: null }, cellGaps(all)];
}

/** Returns the function that ends it. `content` holds the rows, and scrolls within `scroller`. */
export function allowDragging(scroller: HTMLElement, content: HTMLElement): () => void {
  let gaps: Gap[] = [];
  let frame = 0;
  let isAsking = false;
  const rowsDown = (y: number) => (y - content.getBoundingClientRect().top) / ROW_HEIGHT;

  /** One question at a time, and always about the latest gap. */
  const askBackend = async () => {
    const asked = drag.value;
    if (isAsking || !asked?.gap || asked.preview) return;
    isAsking = true;
    const preview = await backend.previewDrop(asked.what, asked.gap.to).finally(() => {
      isAsking = false;
    });
    if (drag.value === asked) drag.value = { ...asked, preview };
    else await askBackend();
  };
  const aim = () => {
    const { x, y } = pointer.value;
    const { top, bottom, right } = scroller.getBoundingClientRect();
    const down = rowsDown(Math.max(top, Math.min(bottom, y)));
    const nearer = (a: Gap | null, b: Gap) => (a && Math.abs(a.at - down) <= Math.abs(b.at - down) ? a : b);
    const gap = x > right + 4 * EDGE ? null : gaps.reduce(nearer, null);
    if (drag.value && drag.value.gap !== gap) drag.value = { ...drag.value, gap, preview: null };
    void askBackend();
  };
  const scrollAtEdges = () => {
    const { top, bottom } = scroller.getBoundingClientRect();
    const by = Math.min(0, pointer.value.y - top - EDGE) + Math.max(0, pointer.value.y - bottom + EDGE);
    if (by !== 0) scroller.scrollTop += Math.sign(by) * Math.min(60, Math.ceil(Math.abs(by) / 3));
    aim();
    frame = requestAnimationFrame(scrollAtEdges);
  };
  const stop = () => {
    cancelAnimationFrame(frame);
    drag.value = null;
  };
  const onKeyDown = (event: KeyboardEvent) => {
    if (!drag.value) return;
    event.preventDefault();
    if (event.key === "Escape") stop();
  };

  // A gesture starts only after some movement, by when the pointer may be over another row.
  let pressed = -1;
  content.onpointerdown = (event) => {
    pressed = Math.floor(rowsDown(event.clientY));
  };
  const gesture = new DragGesture(
    content,
    ({ first, last, tap, xy: [x, y], event }) => {
      pointer.value = { x, y };
      const row = rows.value[pressed];
      if (first && !tap && row) {
        [drag.value, gaps] = lift(rows.value, pressed, row);
        scrollAtEdges();
      } else if (last && drag.value) {
        aim();
        const { what, gap } = drag.value;
        stop();
        if (gap && event.type !== "pointercancel") void act({ type: "move", what, to: gap.to });
      }
    },
    { filterTaps: true, tapsThreshold: 4, threshold: 5, pointer: { capture: false, keys: false } },
  );
  window.addEventListener("keydown", onKeyDown, { capture: true });
  return () => {
    stop();
    gesture.destroy();
    window.removeEventListener("keydown", onKeyDown, { capture: true });
  };
}
