/** Small forms about the lesson as a whole. */

import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { backend } from "../backend";
import { FormDialog } from "../controls/Dialog";
import type { Details } from "../protocol";
import { act } from "../state/actions";
import { show } from "../state/messages";
import { active } from "../state/selection";

export function PartDialog(): JSX.Element {
  const [title, setTitle] = useState("");
  return (
    <FormDialog
      title="Insert a part"
      confirm="Insert"
      canConfirm={title.trim() !== ""}
      onSubmit={() => act({ type: "insertPart", after: active.value, title })}
    >
      <p class="muted">
        It goes after the part that you are in. Later numbers, progress lines and the contents follow.
      </p>
      <input
        data-first
        class="field"
        aria-label="Title"
        placeholder="Its title, without the number"
        value={title}
        onInput={(event) => setTitle(event.currentTarget.value)}
      />
    </FormDialog>
  );
}

/** The label of each key, and an example. */
const FIELDS: Record<string, [string, string]> = {
  title: ["Title", ""],
  description: ["Description", "One line on what it teaches"],
  author: ["Author", ""],
  version: ["Version", "1.0"],
  "creation-date": ["Created", "YYYY-MM-DD"],
  "last-modified": ["Last modified", "YYYY-MM-DD"],
  category: ["Category", "tutorial, reference, demo or concept"],
  difficulty: ["Difficulty", "beginner, intermediate or advanced"],
  duration: ["Duration", "25 minutes"],
  license: ["Licence", "CC BY 4.0"],
  tags: ["Keywords", "Separated by commas"],
  repo: ["Repository", "Where links to .md files lead"],
  "github-branch": ["Branch", "main"],
};
const WIDE = ["title", "description", "tags"];

export async function editDetails(): Promise<void> {
  show(<DetailsDialog initial={await backend.details()} />);
}

function DetailsDialog({ initial }: { initial: Details }): JSX.Element {
  const [details, setDetails] = useState(initial);
  const set = (key: string, text: string) =>
    setDetails({ ...details, fields: details.fields.map((field) => (field[0] === key ? [key, text] : field)) });
  return (
    <FormDialog
      title="Lesson details"
      confirm="Set Details"
      isWide
      onSubmit={() => act({ type: "setDetails", details })}
    >
      <div class="fields">
        {details.fields.map(([key, text], index) => (
          <label key={key} class={WIDE.includes(key) ? "whole" : undefined}>
            <span class="muted">{FIELDS[key]?.[0] ?? key}</span>
            <input
              class="field"
              name={key}
              data-first={index === 0 || undefined}
              placeholder={FIELDS[key]?.[1]}
              value={text}
              onInput={(event) => set(key, event.currentTarget.value)}
            />
          </label>
        ))}
        <label class="tick">
          <input
            type="checkbox"
            checked={details.bumpsItself}
            onChange={() => setDetails({ ...details, bumpsItself: !details.bumpsItself })}
          />
          Raise the version and set the date at the first save of each sitting
        </label>
      </div>
    </FormDialog>
  );
}
