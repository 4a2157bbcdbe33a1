/** What a drag in the outline lifts, and where that may be dropped. */

import type { Dragged, DropPreview, DropTarget } from "../protocol";
import { rowOf } from "../state/lesson";
import { count } from "../state/messages";
import type { Row } from "../state/outline";
import { selected, selectedCells } from "../state/selection";

/** A place between two rows. */
export interface Gap {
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

export function lift(all: Row[], index: number, row: Row): [Drag, Gap[]] {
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

/** `rowsDown` is the pointer's height, in rows from the top of the list. */
export function nearestGap(gaps: Gap[], rowsDown: number): Gap | null {
  let nearest: Gap | null = null;
  for (const gap of gaps) {
    if (!nearest || Math.abs(gap.at - rowsDown) < Math.abs(nearest.at - rowsDown)) nearest = gap;
  }
  return nearest;
}
