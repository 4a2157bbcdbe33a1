/** Dragging a row of a short list to another place in it. */

import { useState } from "preact/hooks";

interface RowDrag {
  /** `rows` are all the rows of the list, as they stand. */
  start: (event: MouseEvent, from: number, rows: Iterable<Element>) => void;
  /** The class that shows a row's part in the drag. */
  classOf: (index: number) => string | false;
}

export function useRowDrag(onDrop: (from: number, to: number) => unknown): RowDrag {
  const [drag, setDrag] = useState<{ from: number; to: number } | null>(null);
  const start = (event: MouseEvent, from: number, rows: Iterable<Element>) => {
    if (event.button !== 0) return;
    event.preventDefault();
    const all = [...rows];
    const target = ({ clientY }: MouseEvent) =>
      Math.max(0, all.filter((row) => row.getBoundingClientRect().top <= clientY).length - 1);
    const listening = new AbortController();
    const { signal } = listening;
    const end = () => {
      listening.abort();
      setDrag(null);
    };
    const drop = (last: MouseEvent) => {
      end();
      if (target(last) !== from) onDrop(from, target(last));
    };
    const cancel = (key: KeyboardEvent) => {
      key.stopPropagation();
      if (key.key === "Escape") end();
    };
    window.addEventListener("mousemove", (next) => setDrag({ from, to: target(next) }), { signal });
    window.addEventListener("mouseup", drop, { signal });
    window.addEventListener("keydown", cancel, { signal, capture: true });
  };
  const classOf = (index: number) =>
    drag?.from === index ? "dragged" : drag?.to === index && (drag.from < index ? "drop-below" : "drop-above");
  return { start, classOf };
}
