import { useSignalEffect } from "@preact/signals";
import { defaultRangeExtractor, type Range } from "@tanstack/virtual-core";
import type { JSX } from "preact";
import { useCallback, useLayoutEffect, useRef } from "preact/hooks";
import { focusLesson } from "../controls/focus";
import { px } from "../controls/px";
import { useVirtualList } from "../controls/useVirtualList";
import { indexOf, keys, rowOf } from "../state/lesson";
import { editing, revealed, topCell } from "../state/selection";
import { AddCell, CellView } from "./CellView";

const LINE_HEIGHT = 23;
const CELL_PADDING = 30;
const TYPICAL_OUTPUT = 70;
/** Room above a cell that is scrolled to, for its toolbar. */
const HEADROOM = 28;

export function LessonView(): JSX.Element {
  const scroller = useRef<HTMLElement>(null);
  const cells = keys.value;
  const edited = editing.value ? indexOf.value.get(editing.value.cell) : undefined;
  const list = useVirtualList({
    count: cells.length,
    getScrollElement: () => scroller.current,
    getItemKey: useCallback((index: number) => cells[index] ?? -1, [cells]),
    estimateSize: (index) => {
      const row = rowOf(cells[index] ?? -1)?.peek();
      return CELL_PADDING + LINE_HEIGHT * Math.max(row?.lines ?? 1, 1) + (row?.outputs ? TYPICAL_OUTPUT : 0);
    },
    // The editor stays in the page wherever the author scrolls, with its cursor and its focus.
    rangeExtractor: useCallback(
      (range: Range) =>
        [...new Set([...defaultRangeExtractor(range), edited ?? range.startIndex])].sort((a, b) => a - b),
      [edited],
    ),
    overscan: 5,
    paddingStart: HEADROOM,
    scrollPaddingStart: HEADROOM,
  });
  const items = list.getVirtualItems();

  useLayoutEffect(focusLesson, []);
  useLayoutEffect(() => {
    topCell.value = list.getVirtualItemForOffset((list.scrollOffset ?? 0) + 4 * HEADROOM)?.index ?? 0;
  });
  useSignalEffect(() => {
    const request = revealed.value;
    const frame = requestAnimationFrame(() => {
      const index = request ? indexOf.peek().get(request.cell) : undefined;
      const item = list.measurementsCache[index ?? -1];
      if (!request || !item || !scroller.current) return;
      const { scrollTop, clientHeight } = scroller.current;
      const isInView = item.start >= scrollTop && item.start + Math.min(item.size, 120) <= scrollTop + clientHeight;
      const editorScrolls = editing.peek()?.cell === request.cell && item.size > clientHeight / 2;
      const isJustBelow =
        item.start > scrollTop && item.start < scrollTop + clientHeight + 120 && item.size < clientHeight / 2;
      if (request.atTop || !(isInView || editorScrolls)) {
        list.scrollToIndex(item.index, { align: isJustBelow && !request.atTop ? "end" : "start" });
      }
    });
    return () => cancelAnimationFrame(frame);
  });

  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, and takes the keys that act on cells
    <section class="lesson" ref={scroller} tabIndex={0} aria-label="Lesson">
      <div class="cells" style={px({ height: list.getTotalSize() })}>
        {items.map(({ key, index, start, size }) => (
          <div key={key} class="slot" data-index={index} ref={list.measureElement} style={px({ top: start })}>
            <CellView cell={cells[index] ?? -1} index={index} expectedHeight={size} />
          </div>
        ))}
      </div>
      <div class="lesson-end">
        {cells.length === 0 && <p class="muted">This lesson has no cells. Add the first one.</p>}
        <AddCell before={null} />
      </div>
    </section>
  );
}
