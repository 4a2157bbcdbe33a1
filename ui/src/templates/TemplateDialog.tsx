/** File ▸ New from Template. */

import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { backend } from "../backend";
import { Cards } from "../controls/Cards";
import type { Command } from "../controls/command";
import { FormDialog } from "../controls/Dialog";
import { Field } from "../controls/Fields";
import { leaveFor } from "../operations/files";
import type { CodeLanguage, NewNotebook, Template } from "../protocol";
import { show } from "../state/messages";

const TEMPLATES: [Template, string, string][] = [
  ["lesson", "Lesson", "A module of a course, with exercises"],
  ["tutorial", "Tutorial", "Steps that build a skill"],
  ["blog", "Blog post", "A story with live examples"],
  ["concept", "Concept", "One idea, in depth"],
  ["reference", "Reference", "Short entries to look up"],
  ["demo", "Demo", "What something can do"],
];
const LANGUAGES: [CodeLanguage, string, string][] = [
  ["python", "Python", "Runs on a Jupyter kernel"],
  ["javascript", "JavaScript", "For a viewer in the browser"],
];

function TemplateDialog(): JSX.Element {
  const [notebook, setNotebook] = useState<NewNotebook>({ template: "lesson", language: "python", title: "" });
  const set = (change: Partial<NewNotebook>) => setNotebook({ ...notebook, ...change });
  const create = () => leaveFor(() => backend.newFromTemplate(notebook));
  return (
    <FormDialog title="New from template" confirm="Create…" isWide onSubmit={create}>
      <div class="fields">
        <Field
          label="Title"
          hint="Taken from the file’s name if you leave it empty"
          isFirst
          value={notebook.title}
          onInput={(title) => set({ title })}
        />
      </div>
      <Cards
        label="Template"
        options={TEMPLATES}
        value={notebook.template}
        onChange={(template) => set({ template })}
      />
      <Cards
        label="Language"
        options={LANGUAGES}
        value={notebook.language}
        onChange={(language) => set({ language })}
      />
    </FormDialog>
  );
}

export const newFromTemplate: Command = {
  id: "newFromTemplate",
  title: "New from Template…",
  shortcut: "Mod+Shift+N",
  run: () => show(<TemplateDialog />),
};
