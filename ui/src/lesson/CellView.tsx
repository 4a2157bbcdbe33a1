import { useComputed } from "@preact/signals";
import { ArrowDown, ArrowUp, ChevronRight, CopyPlus, LifeBuoy, Pencil, Plus, Tag, Trash2 } from "lucide-preact";
import type { JSX } from "preact";
import { backend } from "../backend";
import { CommandButton, Html, keepFocus, Segments } from "../controls/controls";
import { ProblemMark } from "../controls/ProblemMark";
import { px } from "../controls/px";
import { ROLE_NAMES } from "../controls/roles";
import { changeKind, insert } from "../operations/cells";
import { switchTo } from "../operations/files";
import type { CellKey, CellKind, CellRow } from "../protocol";
import { InputPrompt, RunButton } from "../run/RunViews";
import { VerdictBadge } from "../run/Verification";
import { act } from "../state/actions";
import { rowOf } from "../state/lesson";
import { rendered } from "../state/rendered";
import { findBar } from "../state/search";
import { active, edit, editing, goTo, selectByClick, selected } from "../state/selection";
import { deleteCells, duplicateCells, editCell, editTags, moveDown, moveUp } from "./commands";
import { editorClass, SourceEditor } from "./SourceEditor";

const KINDS: [CellKind, string][] = [
  ["markdown", "Text"],
  ["code", "Code"],
  ["raw", "Raw"],
];

/** Markdown that is hard to picture from its source is shown under the editor as it is typed. */
const WORTH_A_PREVIEW = /class="(katex|math-error|diagram)|<img|<table/;

async function follow(link: HTMLAnchorElement): Promise<void> {
  const followed = await backend.followLink(link.getAttribute("href") ?? "", link.textContent ?? "");
  if ("cell" in followed) goTo(followed.cell, true);
  else if ("lesson" in followed) await switchTo(followed.lesson);
}

/** The offsets of what the pointer has selected in highlighted code, whose text is the source's. */
function selectionIn(code: Element | null): [number, number] | null {
  const selection = document.getSelection();
  if (!code || !selection?.anchorNode || !selection.focusNode || !code.contains(selection.anchorNode)) return null;
  const offsetOf = (node: Node, offset: number) => {
    const before = document.createRange();
    before.setStart(code, 0);
    before.setEnd(node, offset);
    return before.toString().length;
  };
  return [offsetOf(selection.anchorNode, selection.anchorOffset), offsetOf(selection.focusNode, selection.focusOffset)];
}

interface CellProps {
  cell: CellKey;
  index: number;
  expectedHeight: number;
}

export function CellView({ cell, index, expectedHeight }: CellProps): JSX.Element | null {
  const isSelected = useComputed(() => selected.value.has(cell)).value;
  const isActive = useComputed(() => active.value === cell).value;
  const request = useComputed(() => (editing.value?.cell === cell ? editing.value : null)).value;
  const row = rowOf(cell)?.value;
  if (!row) return null;
  const source = rendered(cell, "source", row.revision).value;
  const outputs = row.outputs === null ? null : rendered(cell, "outputs", row.outputs).value;
  if (!source) return <div style={px({ height: expectedHeight })} />;

  const Editor = request && editorClass.value;
  const isProse = row.kind === "markdown";
  // A search must be able to show what it finds.
  const isFolded = row.folded && !Editor && !findBar.value;
  const within = (event: Event, selector: string) =>
    event.target instanceof Element ? event.target.closest(selector) : null;
  const onMouseDown = (event: MouseEvent) => {
    if (within(event, ".editor, .cell-tools, .add-cell, .count")) return;
    if (event.shiftKey) event.preventDefault();
    editing.value = null;
    selectByClick(cell, event);
  };
  const onClick = (event: MouseEvent) => {
    const link = within(event, "a[href]");
    if (link instanceof HTMLAnchorElement) {
      event.preventDefault();
      void follow(link);
    } else if (
      !event.shiftKey &&
      !event.ctrlKey &&
      !event.metaKey &&
      within(event, ".source.shown:not(.prose), .source.blank")
    ) {
      edit(cell, selectionIn(within(event, ".source")?.querySelector("code") ?? null));
    }
  };
  const onDblClick = (event: MouseEvent) => within(event, ".source.shown") && edit(cell);
  const classes = ["cell", row.kind, isSelected && "selected", isActive && "active", Editor && "editing"];
  return (
    // biome-ignore lint/a11y/useKeyWithClickEvents: the lesson's keys are commands, handled for the whole window
    <article
      class={classes.filter(Boolean).join(" ")}
      onMouseDown={onMouseDown}
      onClick={onClick}
      onDblClick={onDblClick}
    >
      <AddCell before={cell} />
      {isActive && <CellTools row={row} />}
      {row.kind === "code" && <RunButton row={row} />}
      <ProblemMark from={index} to={index + 1} />
      <Badges row={row} />
      {Editor && <SourceEditor key={row.kind} Editor={Editor} row={row} source={source} request={request} />}
      {Editor && isProse && WORTH_A_PREVIEW.test(source.html) && (
        <Html class="prose preview" dir="auto" html={source.html} />
      )}
      {!Editor && isProse && !source.html.trim() && (
        <div class="source blank">{source.text.trim() || "Empty text cell. Click to write."}</div>
      )}
      {isFolded && (
        <div class="source shown folded" title="Folded code. Click to open it.">
          <ChevronRight size={14} />
          {row.label}
        </div>
      )}
      {!Editor && !isFolded && source.html.trim() && (
        <Html
          class={isProse ? "source shown prose" : "source shown"}
          dir={isProse ? "auto" : undefined}
          html={source.html}
        />
      )}
      {outputs && <Html class="outputs" html={outputs.html} />}
      {isActive && row.role !== "failure" && outputs?.html.includes('class="output output-error"') && (
        <CalloutOffer cell={cell} />
      )}
      <InputPrompt cell={cell} />
    </article>
  );
}

function CalloutOffer({ cell }: { cell: CellKey }): JSX.Element {
  return (
    <button type="button" class="button small callout-offer" onClick={() => act({ type: "callout", cell })}>
      <LifeBuoy size={13} />
      Make a Troubleshooting Callout
    </button>
  );
}

function Badges({ row }: { row: CellRow }): JSX.Element {
  const role = row.role && ROLE_NAMES[row.role];
  return (
    <div class="badges">
      {role && <span class={`badge ${row.role}`}>{role}</span>}
      <VerdictBadge cell={row.key} />
      {row.tags.map((tag) => (
        <span key={tag} class="badge">
          {tag}
        </span>
      ))}
    </div>
  );
}

function CellTools({ row }: { row: CellRow }): JSX.Element {
  return (
    <div class="cell-tools" role="toolbar" aria-label="Cell">
      <Segments
        label="Cell type"
        options={KINDS.filter(([kind]) => kind !== "raw" || row.kind === "raw")}
        value={row.kind}
        onChange={changeKind}
      />
      {row.kind === "markdown" && !editing.value && <CommandButton command={editCell} icon={Pencil} />}
      <CommandButton command={editTags} icon={Tag} />
      <CommandButton command={moveUp} icon={ArrowUp} />
      <CommandButton command={moveDown} icon={ArrowDown} />
      <CommandButton command={duplicateCells} icon={CopyPlus} />
      <CommandButton command={deleteCells} icon={Trash2} />
    </div>
  );
}

/** Between two cells it shows under the pointer only. With `before` null it adds at the end. */
export function AddCell({ before }: { before: CellKey | null }): JSX.Element {
  return (
    <div class="add-cell">
      {KINDS.slice(0, 2).map(([kind, name]) => (
        <button
          key={kind}
          type="button"
          class="button small"
          tabIndex={before === null ? 0 : -1}
          onMouseDown={keepFocus}
          onClick={() => insert(kind, "before", true, before)}
        >
          <Plus size={13} />
          {name}
        </button>
      ))}
    </div>
  );
}
