import {
  ChevronRight,
  ChevronsDownUp,
  ChevronsUpDown,
  Code,
  GripVertical,
  SquareFunction,
  Text,
  TriangleAlert,
} from "lucide-preact";
import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { CommandButton, Message } from "../controls/controls";
import { focusLesson } from "../controls/focus";
import { ProblemMark } from "../controls/ProblemMark";
import { px } from "../controls/px";
import { ROLE_NAMES } from "../controls/roles";
import { useVirtualList } from "../controls/useVirtualList";
import { rowOf } from "../state/lesson";
import { sentence } from "../state/messages";
import { cursor, ROW_HEIGHT, type Row, rowAt, rows, setFolded } from "../state/outline";
import { activeIndex, editing, extendTo, goTo, reveal, selectByClick, selected, topCell } from "../state/selection";
import { foldSections, unfoldSections } from "./commands";
import { allowDragging, drag, pointer } from "./drag";

const INDENT = 14;
const WARNINGS_SHOWN = 3;

function moveCursor(row: Row | undefined, extend = false): void {
  if (!row) return;
  cursor.value = row.id;
  if (extend) extendTo(row.cell);
  else goTo(row.cell, row.section !== null);
}

/** The keys of a tree. All others are the lesson's. */
function onKeyDown(event: KeyboardEvent): void {
  const all = rows.value;
  const at = all.findIndex(({ id }) => id === cursor.value);
  const row = all[at];
  const moves: Record<string, () => void> = {
    ArrowUp: () => moveCursor(all[at - 1], event.shiftKey),
    ArrowDown: () => moveCursor(all[at + 1], event.shiftKey),
    ArrowRight: () => (row?.isFolded ? setFolded(row.id, false) : moveCursor(all[at + 1])),
    ArrowLeft: () => {
      if (row?.isFolded === false) setFolded(row.id, true);
      else moveCursor(all.slice(0, at).findLast(({ depth }) => depth < (row?.depth ?? 0)));
    },
    Enter: focusLesson,
  };
  const move = moves[event.key];
  if (move && !event.defaultPrevented && !event.altKey && !event.ctrlKey && !event.metaKey) {
    event.preventDefault();
    move();
  }
}

export function Outline(): JSX.Element {
  const scroller = useRef<HTMLDivElement>(null);
  const content = useRef<HTMLDivElement>(null);
  const all = rows.value;
  const list = useVirtualList({
    count: all.length,
    getScrollElement: () => scroller.current,
    estimateSize: () => ROW_HEIGHT,
    overscan: 8,
  });
  useLayoutEffect(
    () => (scroller.current && content.current ? allowDragging(scroller.current, content.current) : undefined),
    [],
  );

  const inView = rowAt(topCell.value);
  useLayoutEffect(() => {
    // Rows must not slide away from under the pointer.
    if (inView >= 0 && !drag.peek() && !scroller.current?.matches(":hover")) list.scrollToIndex(inView);
  }, [inView]);

  // The cursor follows the active cell, but stays on the second heading of a cell if that is where it is.
  const own = all.findIndex(({ id, index }) => id === cursor.value && index === activeIndex.value);
  const atCursor = own >= 0 ? own : rowAt(activeIndex.value);
  const cursorId = all[atCursor]?.id ?? null;
  useLayoutEffect(() => {
    cursor.value = cursorId;
    if (atCursor >= 0 && !drag.peek()) list.scrollToIndex(atCursor);
  }, [cursorId]);

  return (
    <>
      <header class="bar">
        <h2 class="caption">Outline</h2>
        <CommandButton command={foldSections} icon={ChevronsDownUp} />
        <CommandButton command={unfoldSections} icon={ChevronsUpDown} />
      </header>
      <div
        class="outline"
        ref={scroller}
        role="tree"
        tabIndex={0}
        aria-label="Sections and cells"
        aria-multiselectable
        aria-activedescendant={`row-${cursorId}`}
        onKeyDown={onKeyDown}
      >
        <div class="rows" ref={content} style={px({ height: list.getTotalSize() })}>
          {list.getVirtualItems().map(({ index, start }) => {
            const row = all[index];
            return (
              row && (
                <OutlineRow
                  key={row.id}
                  row={row}
                  top={start}
                  isInView={index === inView}
                  hasCursor={index === atCursor}
                />
              )
            );
          })}
          <DropLine />
        </div>
      </div>
      <DragChip />
    </>
  );
}

interface RowProps {
  row: Row;
  top: number;
  isInView: boolean;
  hasCursor: boolean;
}

function OutlineRow({ row, top, isInView, hasCursor }: RowProps): JSX.Element {
  const cell = rowOf(row.cell)?.value;
  const { section } = row;
  const Icon = cell?.kind === "markdown" ? Text : cell?.role === "definition" ? SquareFunction : Code;
  const label = section?.title ?? cell?.label;
  const badge = section ? section.isOptional && "optional" : cell?.role && ROLE_NAMES[cell.role];
  const classes = [
    "row",
    section ? "section" : cell?.kind,
    section?.isPart && "part",
    isInView && "in-view",
    hasCursor && "cursor",
    drag.value?.lifted.has(row.id) && "lifted",
  ];
  const onClick = (event: MouseEvent) => {
    if (event.target instanceof Element && event.target.closest(".twist") && row.isFolded !== null)
      return setFolded(row.id, !row.isFolded);
    editing.value = null;
    cursor.value = row.id;
    selectByClick(row.cell, event);
    reveal(row.cell, section !== null);
  };
  return (
    // biome-ignore lint/a11y/useKeyWithClickEvents lint/a11y/useFocusableInteractive: the tree holds the focus, and the keys
    <div
      id={`row-${row.id}`}
      class={classes.filter(Boolean).join(" ")}
      role="treeitem"
      title={label}
      aria-level={row.depth + 1}
      aria-expanded={row.isFolded === null ? undefined : !row.isFolded}
      aria-selected={hasCursor || (selected.value.size > 1 && selected.value.has(row.cell))}
      style={px({ top, paddingLeft: INDENT * (row.depth + 1) })}
      onClick={onClick}
      onDblClick={() => row.isFolded !== null && setFolded(row.id, !row.isFolded)}
    >
      <GripVertical size={13} class="grip" />
      <span class="twist">{section ? row.isFolded !== null && <ChevronRight size={14} /> : <Icon size={13} />}</span>
      <span class="label">{label || <em>Empty cell</em>}</span>
      {badge && <span class={`badge ${section ? "" : cell?.role}`}>{badge}</span>}
      <ProblemMark from={row.index} to={row.isFolded && section ? section.end : row.index + 1} />
      {row.isFolded && section && <span class="size">{section.end - section.start}</span>}
    </div>
  );
}

function DropLine(): JSX.Element | null {
  const { gap, preview } = drag.value ?? {};
  if (!gap || preview?.changesAnything === false) return null;
  return (
    <div
      class={preview?.warnings.length ? "drop-line warns" : "drop-line"}
      style={px({ top: gap.at * ROW_HEIGHT, left: INDENT * (gap.depth + 1) })}
    />
  );
}

function DragChip(): JSX.Element | null {
  if (!drag.value) return null;
  const warnings = drag.value.preview?.warnings ?? [];
  const { x, y } = pointer.value;
  const isLow = y > window.innerHeight - 220;
  return (
    <div
      class="drag-chip"
      style={px(isLow ? { left: x + 18, bottom: window.innerHeight - y + 14 } : { left: x + 18, top: y + 14 })}
    >
      <strong>{drag.value.label}</strong>
      {warnings.length > 0 && (
        <ul class="cautions">
          {warnings.slice(0, WARNINGS_SHOWN).map((warning) => (
            <li key={warning}>
              <TriangleAlert size={14} class="warning" />
              <span>
                <Message text={sentence(warning)} />
              </span>
            </li>
          ))}
          {warnings.length > WARNINGS_SHOWN && <li class="muted">and {warnings.length - WARNINGS_SHOWN} more</li>}
        </ul>
      )}
      <span class="muted">Esc cancels</span>
    </div>
  );
}
