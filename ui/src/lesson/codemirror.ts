/** CodeMirror, set up for one cell. Undo is not among its keys: the lesson has one history, in the backend. */

import {
  acceptCompletion,
  autocompletion,
  type CompletionContext,
  type CompletionResult,
  closeBrackets,
  closeBracketsKeymap,
  completeAnyWord,
  startCompletion,
} from "@codemirror/autocomplete";
import { defaultKeymap, indentLess, indentMore } from "@codemirror/commands";
import { javascript } from "@codemirror/lang-javascript";
import { markdown, markdownLanguage } from "@codemirror/lang-markdown";
import { python } from "@codemirror/lang-python";
import { bracketMatching, indentOnInput, indentUnit, StreamLanguage, syntaxHighlighting } from "@codemirror/language";
import { julia } from "@codemirror/legacy-modes/mode/julia";
import { r } from "@codemirror/legacy-modes/mode/r";
import { Annotation, Compartment, EditorState, type Extension, Prec } from "@codemirror/state";
import {
  Decoration,
  drawSelection,
  EditorView,
  type KeyBinding,
  keymap,
  placeholder,
  tooltips,
} from "@codemirror/view";
import { tagHighlighter, tags } from "@lezer/highlight";
import type { CellKind, Completions } from "../protocol";

export interface Callbacks {
  onChange(text: string): void;
  /** The cursor is to leave by the top or the bottom. Returns whether there was a cell to go to. */
  onLeave(direction: 1 | -1): boolean;
  complete(code: string, cursor: number): Promise<Completions | null>;
}

/** The classes of the backend's highlighter, so that a cell looks the same when it is opened. */
const highlighter = tagHighlighter([
  { tag: [tags.comment, tags.processingInstruction, tags.url], class: "tok-comment" },
  { tag: [tags.string, tags.monospace], class: "tok-string" },
  { tag: [tags.number, tags.bool, tags.null], class: "tok-number" },
  { tag: [tags.keyword], class: "tok-keyword" },
  {
    tag: [tags.function(tags.definition(tags.variableName)), tags.definition(tags.className), tags.heading],
    class: "tok-definition",
  },
  { tag: [tags.function(tags.variableName), tags.function(tags.propertyName), tags.link], class: "tok-call" },
  { tag: tags.strong, class: "tok-strong" },
  { tag: tags.emphasis, class: "tok-emphasis" },
]);

const LANGUAGES: Record<string, () => Extension> = {
  python,
  javascript,
  typescript: () => javascript({ typescript: true }),
  r: () => StreamLanguage.define(r),
  julia: () => StreamLanguage.define(julia),
};

function languageOf(kind: CellKind, language: string): Extension {
  if (kind === "markdown") {
    const prose = EditorView.contentAttributes.of({ spellcheck: "true" });
    return [markdown({ base: markdownLanguage, completeHTMLTags: false }), prose, placeholder("Write in Markdown…")];
  }
  return kind === "code" ? [LANGUAGES[language]?.() ?? [], closeBrackets(), bracketMatching(), indentOnInput()] : [];
}

/** Keys that the command table owns. */
const TAKEN = ["Mod-Enter", "Escape", "Mod-i", "Shift-Mod-k"];
const ownKeys = defaultKeymap
  .filter((binding) => !TAKEN.includes(binding.key ?? ""))
  .map((binding) => (binding.key === "Enter" ? { key: "Enter", run: binding.run } : binding));

function edgeKeys({ onLeave }: Callbacks): KeyBinding[] {
  const leave = (direction: 1 | -1) => (view: EditorView) => {
    const { main } = view.state.selection;
    const edge = view.coordsAtPos(direction === 1 ? view.state.doc.length : 0);
    const here = view.coordsAtPos(main.head, main.assoc || 1);
    return main.empty && edge !== null && here !== null && Math.abs(edge.top - here.top) < 4 && onLeave(direction);
  };
  return [
    { key: "ArrowUp", run: leave(-1) },
    { key: "ArrowDown", run: leave(1) },
  ];
}

/** The kernel knows best. Until one runs, the cell's own words are offered. */
function completion({ complete }: Callbacks): Extension {
  const source = async (context: CompletionContext): Promise<CompletionResult | null> => {
    const found = await complete(context.state.doc.toString(), context.pos);
    if (!found) return completeAnyWord(context);
    return { from: found.from, options: found.matches.map((label) => ({ label })), validFor: /^[\w.]*\w$/ };
  };
  const followsWord = ({ state }: EditorView) =>
    state.selection.main.empty && /[\w.%/]$/.test(state.sliceDoc(0, state.selection.main.head));
  const tab: KeyBinding = {
    key: "Tab",
    run: (view) => acceptCompletion(view) || (followsWord(view) && startCompletion(view)),
  };
  return [
    autocompletion({ override: [source], activateOnTyping: false, icons: false }),
    keymap.of([tab]),
    tooltips({ parent: document.body }),
  ];
}

const fromBackend = Annotation.define<boolean>();
const found = Decoration.mark({ class: "found" });
const foundCurrent = Decoration.mark({ class: "found current" });

export class CellEditor {
  readonly view: EditorView;
  private readonly marks = new Compartment();

  constructor(parent: HTMLElement, text: string, kind: CellKind, language: string, callbacks: Callbacks) {
    const extensions = [
      // A carriage return stays a character of its line, so that untouched lines are saved as they were.
      EditorState.lineSeparator.of("\n"),
      EditorView.clipboardInputFilter.of((pasted) => pasted.replace(/\r\n?/g, "\n")),
      EditorState.allowMultipleSelections.of(true),
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ "aria-label": "Cell source" }),
      EditorView.scrollMargins.of(() => ({ top: 48, bottom: 48 })),
      indentUnit.of(["python", "julia"].includes(language) ? "    " : "  "),
      drawSelection(),
      syntaxHighlighting(highlighter),
      languageOf(kind, language),
      kind === "code" ? completion(callbacks) : [],
      this.marks.of([]),
      Prec.low(
        keymap.of([
          ...closeBracketsKeymap,
          ...edgeKeys(callbacks),
          ...ownKeys,
          { key: "Tab", run: indentMore, shift: indentLess },
        ]),
      ),
      EditorView.updateListener.of((update) => {
        const isOurs = update.transactions.some((change) => change.docChanged && !change.annotation(fromBackend));
        if (isOurs) callbacks.onChange(update.state.doc.toString());
      }),
    ];
    this.view = new EditorView({ parent, doc: text, extensions });
  }

  /** After an undo or a replace: changes no more than differs, and puts the cursor there. */
  catchUp(text: string): void {
    const old = this.view.state.doc.toString();
    if (old === text) return;
    const shorter = Math.min(old.length, text.length);
    let from = 0;
    while (from < shorter && old[from] === text[from]) from++;
    let kept = 0;
    while (kept < shorter - from && old[old.length - 1 - kept] === text[text.length - 1 - kept]) kept++;
    this.view.dispatch({
      changes: { from, to: old.length - kept, insert: text.slice(from, text.length - kept) },
      selection: { anchor: text.length - kept },
      annotations: fromBackend.of(true),
    });
  }

  select([anchor, head]: [number, number]): void {
    const within = (offset: number) => Math.min(offset, this.view.state.doc.length);
    this.view.dispatch({ selection: { anchor: within(anchor), head: within(head) }, scrollIntoView: true });
  }

  markMatches(spans: { from: number; to: number }[], currentFrom: number | undefined): void {
    const fitting = spans.filter(({ to }) => to <= this.view.state.doc.length);
    const marks = fitting.map(({ from, to }) => (from === currentFrom ? foundCurrent : found).range(from, to));
    const set = Decoration.set(marks);
    const length = this.view.state.doc.length;
    const whileTheyFit = EditorView.decorations.compute(["doc"], (state) =>
      state.doc.length === length ? set : Decoration.none,
    );
    this.view.dispatch({ effects: this.marks.reconfigure(whileTheyFit) });
  }
}
