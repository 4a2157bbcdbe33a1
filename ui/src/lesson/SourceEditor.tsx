import { signal } from "@preact/signals";
import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { backend } from "../backend";
import type { CellRow, Rendered } from "../protocol";
import { act, pending, type } from "../state/actions";
import { announceEditorReady, setEditorHandle } from "../state/editorHandle";
import { isOpen, status } from "../state/lesson";
import { current, matches } from "../state/search";
import { type Editing, edit, step } from "../state/selection";
import type { CellEditor } from "./codemirror";

/** CodeMirror is most of the page's code, so it loads once the lesson is on screen. */
export const editorClass = signal<typeof CellEditor | null>(null);
setTimeout(async () => {
  editorClass.value = (await import("./codemirror")).CellEditor;
}, 100);

interface Props {
  Editor: typeof CellEditor;
  row: CellRow;
  source: Rendered;
  request: Editing;
}

function leave(direction: 1 | -1): boolean {
  const cell = step(direction);
  const offset = direction === 1 ? 0 : Number.MAX_SAFE_INTEGER;
  if (cell !== undefined) edit(cell, [offset, offset]);
  return cell !== undefined;
}

/** While it is open its text leads, and the backend follows. It follows the backend only when all typing has arrived. */
export function SourceEditor({ Editor, row, source, request }: Props): JSX.Element {
  const host = useRef<HTMLDivElement>(null);
  const editor = useRef<CellEditor | null>(null);
  const placed = useRef<Editing | null>(null);
  const seen = useRef(source.revision);

  useLayoutEffect(() => {
    if (!host.current) return;
    let hasTyped = false;
    const onChange = (text: string) => {
      hasTyped = row.kind === "markdown";
      type(row.key, text, seen.current);
    };
    const callbacks = { onChange, onLeave: leave, complete: backend.complete };
    const created = new Editor(host.current, source.text, row.kind, status.peek()?.language ?? "", callbacks);
    const { view } = created;
    editor.current = created;
    const release = setEditorHandle({
      selection: () => [view.state.selection.main.from, view.state.selection.main.to],
      type: (text) => view.dispatch(view.state.replaceSelection(text)),
    });
    return () => {
      release();
      if (hasTyped && isOpen.peek()) void act({ type: "finishTyping" });
      // The keys must still have somewhere to go.
      if (view.hasFocus) view.dom.closest<HTMLElement>(".lesson")?.focus({ preventScroll: true });
      view.destroy();
    };
  }, []);

  const isCurrent = source.revision === row.revision;
  const isSettled = isCurrent && pending.value === 0;
  useLayoutEffect(() => {
    if (isSettled) {
      editor.current?.catchUp(source.text);
      seen.current = source.revision;
    }
    if (placed.current === request || (placed.current && !isSettled)) return;
    const isFirst = placed.current === null;
    placed.current = request;
    if (request.takesFocus) editor.current?.view.focus();
    const end = row.kind === "code" || source.text.length < 400 ? source.text.length : 0;
    if (request.range || isFirst) editor.current?.select(request.range ?? [end, end]);
    announceEditorReady();
  }, [source, isSettled, request]);

  const found = matches.value;
  const currentFrom = current.value?.cell === row.key ? current.value.from : undefined;
  useLayoutEffect(() => {
    editor.current?.markMatches(
      found.spans.filter((span) => span.cell === row.key),
      currentFrom,
    );
  }, [found, currentFrom, isSettled]);

  return <div class="source editor" ref={host} />;
}
