/** Dragging in the outline. Rows come and go as it scrolls, so the drop is worked out from the pointer's height. */

import { signal } from "@preact/signals";
import { DragGesture } from "@use-gesture/vanilla";
import { backend } from "../backend";
import { act } from "../state/actions";
import { ROW_HEIGHT, rows } from "../state/outline";
import { type Drag, type Gap, lift, nearestGap } from "./gaps";

export const drag = signal<Drag | null>(null);
export const pointer = signal({ x: 0, y: 0 });

/** Within this distance of the top or the bottom the list scrolls, and faster the nearer. */
const EDGE = 40;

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
    const gap = x > right + 4 * EDGE ? null : nearestGap(gaps, down);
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
