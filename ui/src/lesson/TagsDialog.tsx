import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { FormDialog } from "../controls/Dialog";
import type { CellKey } from "../protocol";
import { act } from "../state/actions";
import { rowOf } from "../state/lesson";

const KNOWN_TAGS: Record<string, string> = {
  export: "Put the whole cell in the toolkit",
  "raises-exception": "It may fail, and Run All goes on",
  "wrong-result": "It gives a wrong result, by design",
  "skip-execution": "Do not run it",
  solution: "It holds the answer to an exercise",
  "hide-input": "Fold its code for the reader",
  "remove-cell": "Leave it out of rendered pages",
};

export function TagsDialog({ cell }: { cell: CellKey }): JSX.Element {
  const [text, setText] = useState(rowOf(cell)?.peek().tags.join(", ") ?? "");
  const tags = text
    .split(",")
    .map((tag) => tag.trim())
    .filter(Boolean);
  const toggle = (tag: string) =>
    setText((tags.includes(tag) ? tags.filter((other) => other !== tag) : [...tags, tag]).join(", "));
  return (
    <FormDialog title="Tags of this cell" confirm="Set Tags" onSubmit={() => act({ type: "setTags", cell, tags })}>
      <input
        data-first
        class="field"
        aria-label="Tags"
        placeholder="Tags, separated by commas"
        spellcheck={false}
        value={text}
        onInput={(event) => setText(event.currentTarget.value)}
      />
      <div class="known-tags">
        {Object.entries(KNOWN_TAGS).map(([tag, meaning]) => (
          <label key={tag}>
            <input type="checkbox" checked={tags.includes(tag)} onChange={() => toggle(tag)} />
            <code>{tag}</code>
            <span class="muted">{meaning}</span>
          </label>
        ))}
      </div>
    </FormDialog>
  );
}
