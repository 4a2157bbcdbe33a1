/** The questions of each step, and what the planner says back. */

import type { JSX } from "preact";
import { Field } from "../controls/Fields";
import { answer, buildChapter, type Step, writeSpecs } from "../operations/plan";
import type { Curriculum, NarrativeArc, Series } from "../protocol";
import { count, say } from "../state/messages";
import { Chapters } from "./Chapters";
import { Records, Sentences } from "./inputs";

interface Props {
  plan: Curriculum;
  path: string;
}

interface StepPage {
  id: Step;
  name: string;
  heading: string;
  Questions: (props: Props) => JSX.Element;
  heard: (plan: Curriculum) => (string | false)[];
}

const CHECKED_RULES = ["No em-dashes", "Visual every 2-3 sections", "Close each chapter with a bridge"];

function about(
  { metadata }: Curriculum,
  key: Exclude<keyof Series, "origin" | "related_materials">,
  label: string,
  hint: string,
  rows = 2,
): JSX.Element {
  return (
    <Field
      label={label}
      hint={hint}
      rows={rows}
      value={metadata[key]}
      onInput={(text) => answer({ metadata: { ...metadata, [key]: text } })}
    />
  );
}

function story(
  { narrative_arc: arc }: Curriculum,
  key: Exclude<keyof NarrativeArc, "origin">,
  label: string,
  hint: string,
): JSX.Element {
  return (
    <Field
      label={label}
      hint={hint}
      rows={4}
      value={arc[key]}
      onInput={(text) => answer({ narrative_arc: { ...arc, [key]: text } })}
    />
  );
}

function Audience({ plan }: Props): JSX.Element {
  return (
    <>
      {about(plan, "title", "The course’s title", "Statistics from scratch", 0)}
      {about(plan, "audience", "Who is the reader?", "An analyst who trusts averages a little too much")}
      {about(plan, "prior_knowledge", "What do they know already?", "New ideas will hang on these")}
      {about(plan, "end_capability", "What can they do at the end?", "Something that they could show a colleague")}
    </>
  );
}

function Arc({ plan }: Props): JSX.Element {
  return (
    <>
      {story(plan, "opening_hook", "What goes wrong at the start?", "A scene in which the obvious approach fails")}
      {story(plan, "climax", "What is the surprise?", "What they expect, and what turns out to be true")}
      {story(plan, "cliffhanger", "What is left open?", "The question that the next course answers")}
    </>
  );
}

function Data({ plan }: Props): JSX.Element {
  return (
    <>
      {about(plan, "data_source", "What real data do you have?", "A path, or a description")}
      {about(plan, "running_example", "Which example runs through every chapter?", "One that grows with the reader")}
      <Records
        label="What must be added in order to teach it?"
        noun="supplement"
        blank={{ concept: "", reason: "", plausibility: "" }}
        columns={[
          ["concept", "Supplement"],
          ["reason", "Why it is needed"],
          ["plausibility", "How plausible, and why"],
        ]}
        items={plan.supplements}
        onChange={(supplements) => answer({ supplements })}
      />
      <Sentences
        label="Related material"
        noun="reference"
        items={plan.metadata.related_materials}
        onChange={(related_materials) => answer({ metadata: { ...plan.metadata, related_materials } })}
      />
    </>
  );
}

function Voice({ plan }: Props): JSX.Element {
  const offered = CHECKED_RULES.filter((rule) => !plan.style_rules.some((it) => it.startsWith(rule)));
  return (
    <>
      <div class="plan-row">
        {about(plan, "tone", "What is the tone?", "Conversational, formal, irreverent")}
        {about(plan, "philosophy", "What comes first?", "Story, code or theory")}
      </div>
      <Sentences
        label="Which rules does the writing keep?"
        noun="rule"
        items={plan.style_rules}
        onChange={(style_rules) => answer({ style_rules })}
      />
      {offered.length > 0 && (
        <p class="plan-offers">
          <span class="muted">Arcwright can check:</span>
          {offered.map((rule) => (
            <button
              key={rule}
              type="button"
              class="button small"
              onClick={() => answer({ style_rules: [...plan.style_rules, rule] })}
            >
              {rule}
            </button>
          ))}
        </p>
      )}
      <Records
        label="Which terms must be earned before they are used?"
        noun="term"
        blank={{ term: "", introduced: "", earned_by: "" }}
        columns={[
          ["term", "Term"],
          ["introduced", "In chapter (number or title)"],
          ["earned_by", "Earned by"],
        ]}
        items={plan.jargon_earning_order}
        onChange={(jargon_earning_order) => answer({ jargon_earning_order })}
      />
    </>
  );
}

function Review({ plan: { chapters }, path }: Props): JSX.Element {
  if (chapters.length === 0) return <p class="muted">There is nothing to build yet. Add a chapter in step 3.</p>;
  const write = async () => (await writeSpecs(path)) && say(`Wrote ${count(chapters.length, "chapter spec")}`);
  return (
    <>
      <p class="muted">
        Each chapter gets a spec, and its lesson is built from that. What the plan leaves open becomes a to-do.
      </p>
      <ol class="plan-chapters">
        {chapters.map(({ number, title, depth }) => (
          <li key={number}>
            <header>
              <b>{number}</b>
              <span class="spring">{title || "Untitled"}</span>
              {depth && <span class="badge">{depth}</span>}
              <button
                type="button"
                class="button"
                aria-label={`Build lesson ${number}`}
                onClick={() => buildChapter(path, number)}
              >
                Build Lesson
              </button>
            </header>
          </li>
        ))}
      </ol>
      <button type="button" class="button" onClick={write}>
        Write the Specs Only
      </button>
    </>
  );
}

const said = (lead: string, text: string) => text.trim() !== "" && `${lead} ${text}`;

export const STEPS: StepPage[] = [
  {
    id: "audience",
    name: "Audience",
    heading: "Who is this for?",
    Questions: Audience,
    heard: ({ metadata: it }) => [
      said("Reader:", it.audience),
      said("Starts from:", it.prior_knowledge),
      said("Ends able to:", it.end_capability),
    ],
  },
  {
    id: "arc",
    name: "Story",
    heading: "What keeps them reading?",
    Questions: Arc,
    heard: ({ narrative_arc: it }) => [
      said("Hook:", it.opening_hook),
      said("Surprise:", it.climax),
      said("Left open:", it.cliffhanger),
    ],
  },
  {
    id: "chapters",
    name: "Chapters",
    heading: "What are the four to eight big steps?",
    Questions: Chapters,
    heard: ({ chapters }) => [
      chapters.length > 0 && `${count(chapters.length, "chapter")}: ${chapters.map((it) => it.title).join(" → ")}`,
    ],
  },
  {
    id: "data",
    name: "Data",
    heading: "What do they work on?",
    Questions: Data,
    heard: ({ metadata: it }) => [said("Data:", it.data_source), said("Running example:", it.running_example)],
  },
  {
    id: "voice",
    name: "Voice",
    heading: "How does it sound?",
    Questions: Voice,
    heard: (plan) => [said("Tone:", plan.metadata.tone), said("Rules:", plan.style_rules.join("; "))],
  },
  { id: "review", name: "Build", heading: "Turn the plan into lessons", Questions: Review, heard: () => [] },
];
