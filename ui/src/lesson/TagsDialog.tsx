import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { CellKey } from "../protocol";
import { Dialog } from "../shell/Dialog";
import { act } from "../state/actions";
import { rowOf } from "../state/lesson";
import { dialog } from "../state/messages";

const KNOWN_TAGS: Record<string, string> = {
  export: "Put the whole cell in the toolkit",
  "raises-exception": "It may fail, and Run All goes on",
  "skip-execution": "Do not run it",
  solution: "It holds the answer to an exercise",
  "hide-input": "Fold its code for the reader",
  "remove-cell": "Leave it out of rendered pages",
};

function close(): void {
  dialog.value = null;
}

export function TagsDialog({ cell }: { cell: CellKey }): JSX.Element {
  const [text, setText] = useState(rowOf(cell)?.peek().tags.join(", ") ?? "");
  const tags = text
    .split(",")
    .map((tag) => tag.trim())
    .filter(Boolean);
  const toggle = (tag: string) =>
    setText((tags.includes(tag) ? tags.filter((other) => other !== tag) : [...tags, tag]).join(", "));
  const submit = (event: Event) => {
    event.preventDefault();
    close();
    void act({ type: "setTags", cell, tags });
  };
  return (
    <Dialog label="Tags" onCancel={close}>
      <form onSubmit={submit}>
        <h2>Tags of this cell</h2>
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
        <footer>
          <button type="button" class="button" onClick={close}>
            Cancel
          </button>
          <button type="submit" class="button primary">
            Set Tags
          </button>
        </footer>
      </form>
    </Dialog>
  );
}
