/** The Insert menu's elements, and the form that asks for their words. */

import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { asFailure, backend } from "../backend";
import type { Command, Menu } from "../controls/command";
import { Message } from "../controls/controls";
import { FormDialog } from "../controls/Dialog";
import { Field } from "../controls/Fields";
import type { LessonElement } from "../protocol";
import { act, send } from "../state/actions";
import { isOpen, showsCourse } from "../state/lesson";
import { sentence, show } from "../state/messages";
import { selectedCells } from "../state/selection";

type Worded = Exclude<LessonElement, { element: "conceptMap" }>;

interface Form<Element> {
  title: string;
  about: string;
  blank: Element;
  /** The key, its label, a hint, and the number of rows if it takes several. */
  fields: [keyof Element & string, string, string, number?][];
}

interface ElementDialogProps<Element> {
  form: Form<Element>;
  initial: Element;
  fault?: string;
}

function ElementDialog<Element extends Worded>({ form, initial, fault }: ElementDialogProps<Element>): JSX.Element {
  const [element, setElement] = useState(initial);
  // A refusal brings the form back, so that what was typed is not lost.
  const insert = () =>
    send(() => backend.act({ type: "insertElement", element, after: selectedCells().at(-1) ?? null })).catch((error) =>
      show(<ElementDialog form={form} initial={element} fault={sentence(asFailure(error).message)} />),
    );
  return (
    <FormDialog title={form.title} confirm="Insert" onSubmit={insert}>
      <p class="muted">{form.about}</p>
      <div class="fields">
        {form.fields.map(([key, label, hint, rows], index) => (
          <Field
            key={key}
            label={label}
            hint={hint}
            rows={rows}
            isFirst={index === 0}
            value={String(element[key])}
            onInput={(text) => setElement({ ...element, [key]: text })}
          />
        ))}
      </div>
      {fault && (
        <p class="form-fault" role="alert">
          <Message text={fault} />
        </p>
      )}
    </FormDialog>
  );
}

const enabled = () => isOpen.value && !showsCourse.value;

function entry<Element extends Worded>(form: Form<Element>): Command {
  const run = () => show(<ElementDialog form={form} initial={form.blank} />);
  return { id: `insert:${form.blank.element}`, title: `${form.title}…`, enabled, run };
}

type Titled = "plotly" | "widget" | "animation" | "colabForm" | "colabProgress";

function titled(element: Titled, title: string, about: string): Command {
  return entry({ title, about, blank: { element, title: "" }, fields: [["title", "Title", "Optional"]] });
}

function exercise(element: "exercise" | "buildAToy", title: string, about: string): Command {
  return entry({
    title,
    about,
    blank: { element, number: "", title: "", task: "" },
    fields: [
      ["title", "Title", "Without the number"],
      ["task", "Description", "In Markdown. Leave it empty for a to-do", 4],
    ],
  });
}

export const elementEntries: Menu["entries"] = [
  "separator",
  { id: "insert:conceptMap", title: "Concept Map", enabled, run: () => act({ type: "insertConceptMap" }) },
  entry({
    title: "Video",
    about: "YouTube and Vimeo videos get a player. Any other address becomes a link.",
    blank: { element: "video", address: "", title: "", context: "" },
    fields: [
      ["address", "Address", "https://…"],
      ["title", "Title", "Its name, and who made it"],
      ["context", "Why watch it here", "A sentence or two", 2],
    ],
  }),
  titled("plotly", "Plotly Figure", "A working figure, ready for your data."),
  titled("widget", "Widget", "A slider that redraws a plot."),
  titled("animation", "Animation", "A Matplotlib animation with its own controls."),
  "separator",
  exercise("exercise", "Exercise", "A description, the reader’s cell, and a solution with tests."),
  exercise("buildAToy", "Build-a-Toy", "An exercise in which the reader makes something to play with."),
  entry({
    title: "Companion Text",
    about: "A callout that sends the reader to a book or a paper.",
    blank: { element: "companion", reading: "", note: "" },
    fields: [
      ["reading", "Reading", "The book and its chapter"],
      ["note", "What the reader will find there", "In Markdown", 3],
    ],
  }),
  {
    title: "Colab",
    entries: [
      titled("colabForm", "Colab Form", "Settings that Colab shows as fields. Elsewhere they are plain variables."),
      entry({
        title: "Colab Set-up",
        about: "Installs packages in Colab, and nowhere else. Put it above the imports.",
        blank: { element: "colabSetup", packages: "" },
        fields: [["packages", "Packages", "numpy pandas>=2"]],
      }),
      titled("colabProgress", "Colab Progress Bar", "A loop that shows a bar wherever tqdm is installed."),
    ],
  },
];
