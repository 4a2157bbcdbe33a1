/** The chapters, in the order that they are taught. */

import { ChevronRight, GripVertical, Plus, Trash2 } from "lucide-preact";
import type { JSX } from "preact";
import { useRef } from "preact/hooks";
import { IconButton, Segments } from "../controls/controls";
import { Field } from "../controls/Fields";
import { useRowDrag } from "../controls/rowDrag";
import { answer, openChapter, save } from "../operations/plan";
import type { Chapter, Curriculum } from "../protocol";
import { ask } from "../state/messages";
import { Records, Sentences } from "./inputs";

const BLANK: Chapter = {
  number: "",
  title: "",
  depth: "deep",
  prerequisites: [],
  opens_with: "",
  closes_with: "",
  learning_objectives: [],
  aha_moments: [],
  visual_hooks: [],
  falsifiable_claim: { statement: "", test: "" },
};

export function Chapters({ plan: { chapters } }: { plan: Curriculum }): JSX.Element {
  const list = useRef<HTMLOListElement>(null);
  const focusTitle = (at: number) => setTimeout(() => list.current?.children[at]?.querySelector("input")?.focus());
  const move = async (from: number, to: number) => {
    if (!chapters[to]) return;
    openChapter.value = null;
    await save({ move: [from, to] });
    focusTitle(to);
  };
  const drag = useRowDrag(move);
  const add = () => {
    answer({ chapters: [...chapters, BLANK] });
    focusTitle(chapters.length);
  };
  const remove = async (at: number, { number, title }: Chapter) => {
    const reply = await ask({
      title: `Remove chapter ${number} ${title}?`,
      message: "Its answers leave the plan, and later chapters are renumbered. Its spec and its lesson stay.",
      answers: ["Remove", "Cancel"],
      dangerous: "Remove",
    });
    if (reply !== "Remove") return;
    openChapter.value = null;
    await save({ remove: at });
  };
  return (
    <>
      <ol class="plan-chapters" ref={list}>
        {chapters.map((chapter, at) => {
          const set = (part: Partial<Chapter>) =>
            answer({ chapters: chapters.map((it, index) => (index === at ? { ...it, ...part } : it)) });
          const isOpen = openChapter.value === at;
          const onKeyDown = ({ altKey, key }: KeyboardEvent) => {
            const by = { ArrowUp: -1, ArrowDown: 1 }[key];
            if (altKey && by) void move(at, at + by);
            else if (key === "Enter" && at === chapters.length - 1) add();
          };
          return (
            <li key={at} class={drag.classOf(at) || undefined}>
              <header>
                <button
                  type="button"
                  class="grip"
                  tabIndex={-1}
                  title="Drag, or press Alt+↑ or Alt+↓ in the title, to move this chapter"
                  onMouseDown={(event) => drag.start(event, at, list.current?.children ?? [])}
                >
                  <GripVertical size={15} />
                </button>
                <b>{chapter.number}</b>
                <input
                  class="field"
                  aria-label={`Title of chapter ${at + 1}`}
                  placeholder="Title"
                  value={chapter.title}
                  onKeyDown={onKeyDown}
                  onInput={(event) => set({ title: event.currentTarget.value })}
                />
                <Segments
                  label="Depth"
                  options={[
                    ["deep", "Deep"],
                    ["light", "Light"],
                  ]}
                  value={chapter.depth.toLowerCase()}
                  onChange={(depth) => set({ depth })}
                />
                <button
                  type="button"
                  class="button small"
                  aria-expanded={isOpen}
                  onClick={() => {
                    openChapter.value = isOpen ? null : at;
                  }}
                >
                  <ChevronRight size={13} /> Details
                </button>
                <IconButton
                  icon={Trash2}
                  label={`Remove chapter ${chapter.number}`}
                  onClick={() => remove(at, chapter)}
                />
              </header>
              {isOpen && <Details chapter={chapter} all={chapters} set={set} />}
            </li>
          );
        })}
      </ol>
      <button type="button" class="button" onClick={add}>
        <Plus size={14} /> Add chapter
      </button>
    </>
  );
}

function Details({
  chapter,
  all,
  set,
}: {
  chapter: Chapter;
  all: Chapter[];
  set: (part: Partial<Chapter>) => void;
}): JSX.Element {
  const { prerequisites, falsifiable_claim: claim } = chapter;
  const choices = [...new Set([...all.filter((it) => it !== chapter).map((it) => it.number), ...prerequisites])];
  const toggle = (number: string) =>
    set({
      prerequisites: prerequisites.includes(number)
        ? prerequisites.filter((it) => it !== number)
        : [...prerequisites, number],
    });
  return (
    <div class="plan-questions">
      {choices.length > 0 && (
        <fieldset class="plan-list needs">
          <legend class="muted">Which chapters must come before it?</legend>
          {choices.map((number) => (
            <label key={number}>
              <input type="checkbox" checked={prerequisites.includes(number)} onChange={() => toggle(number)} />
              {number} {all.find((it) => it.number === number)?.title}
            </label>
          ))}
        </fieldset>
      )}
      <Field
        label="What does it open with?"
        rows={2}
        value={chapter.opens_with}
        onInput={(opens_with) => set({ opens_with })}
      />
      <Sentences
        label="What will the reader learn?"
        noun="objective"
        items={chapter.learning_objectives}
        onChange={(learning_objectives) => set({ learning_objectives })}
      />
      <Sentences
        label="Where does it click?"
        noun="aha moment"
        items={chapter.aha_moments}
        onChange={(aha_moments) => set({ aha_moments })}
      />
      <Records
        label="What will they see?"
        noun="visual"
        blank={{ type: "", description: "" }}
        columns={[
          ["description", "It shows"],
          ["type", "Kind: table, mermaid, bar_chart, screenshot…"],
        ]}
        items={chapter.visual_hooks}
        onChange={(visual_hooks) => set({ visual_hooks })}
      />
      <div class="plan-row">
        <Field
          label="What does it claim?"
          rows={2}
          value={claim.statement}
          onInput={(statement) => set({ falsifiable_claim: { ...claim, statement } })}
        />
        <Field
          label="How is that tested?"
          rows={2}
          value={claim.test}
          onInput={(test) => set({ falsifiable_claim: { ...claim, test } })}
        />
      </div>
      <Field
        label="What leads on to the next?"
        rows={2}
        value={chapter.closes_with}
        onInput={(closes_with) => set({ closes_with })}
      />
    </div>
  );
}
