import { ChevronRight } from "lucide-preact";
import type { JSX } from "preact";
import { backend } from "../backend";
import { Html, Message } from "../controls/controls";
import { FormDialog } from "../controls/Dialog";
import { DifferenceView } from "../controls/DifferenceView";
import { focusLesson } from "../controls/focus";
import { pick } from "../controls/Picker";
import { colourOf, ICONS } from "../controls/ProblemMark";
import { editDetails } from "../lesson/forms";
import type { FixChoice, Problem, Problems, Profile } from "../protocol";
import { Verification } from "../run/Verification";
import { act, settled } from "../state/actions";
import { indexOf } from "../state/lesson";
import { closeDialog, count, say, sentence, show } from "../state/messages";
import { checkFailure, problems } from "../state/problems";
import { edit, goTo, reveal } from "../state/selection";

export async function chooseProfile(): Promise<void> {
  const chosen = await pick<{ profile: Profile | null }>("Check this lesson as…", [
    { label: "Whatever it seems to be", hint: "detected from its marks", value: { profile: null } },
    { label: "General", hint: "format, links, numbering and code", value: { profile: "general" } },
    { label: "Lesson", hint: "also the standard sequence and exercises", value: { profile: "lesson" } },
    { label: "Guide", hint: "also parts, transitions and action cards", value: { profile: "guide" } },
  ]);
  if (chosen) await act({ type: "setProfile", ...chosen });
}

export async function previewFix(title: string, choice: FixChoice): Promise<void> {
  await settled();
  const difference = await backend.previewFix(choice);
  show(
    <FormDialog title={title} confirm="Apply" isWide onSubmit={() => act({ type: "fix", choice }).then(focusLesson)}>
      <DifferenceView difference={difference} />
    </FormDialog>,
  );
}

export async function showReport(): Promise<void> {
  const report = await backend.report();
  const copy = () => navigator.clipboard.writeText(report).then(() => say("Copied the report"));
  show(
    <FormDialog title="Validation report" confirm="Copy" isWide onSubmit={copy}>
      <pre class="file-preview">{report}</pre>
    </FormDialog>,
  );
}

async function explain({ id: { rule, cell } }: Problem): Promise<void> {
  const html = await backend.explain(rule);
  const ignore = (where: number | null) => {
    closeDialog();
    void act({ type: "ignore", rule, cell: where });
  };
  show(
    <FormDialog title={rule}>
      <Html class="prose" html={html} />
      <div class="actions">
        {cell !== null && (
          <button type="button" class="button small" onClick={() => ignore(cell)}>
            Ignore in this cell
          </button>
        )}
        <button type="button" class="button small" onClick={() => ignore(null)}>
          Ignore in this lesson
        </button>
      </div>
    </FormDialog>,
  );
}

function visit({ id, range }: Problem): void {
  if (id.cell === null) {
    if (["missing-metadata", "placeholder"].includes(id.rule)) void editDetails();
  } else if (range) {
    edit(id.cell, range);
    reveal(id.cell);
  } else {
    goTo(id.cell);
  }
}

export function ProblemsPane(): JSX.Element {
  const found = problems.value;
  if (!found) return <p class={checkFailure.value ? "empty error" : "empty"}>{checkFailure.value ?? "Checking…"}</p>;
  return (
    <>
      <div class="pane-body">
        <Score found={found} />
        <Verification />
        {found.problems.length === 0 && <p class="empty">The checks find no problems. They run again as you type.</p>}
        <ul class="problems">
          {found.problems.map((problem) => (
            <ProblemRow key={JSON.stringify(problem.id)} problem={problem} />
          ))}
          {found.unlisted > 0 && <li class="muted">And {found.unlisted} more.</li>}
        </ul>
        {found.ignored.length > 0 && (
          <p class="muted">
            Ignored in this lesson: {found.ignored.join(", ")}.{" "}
            <button type="button" class="link" onClick={() => act({ type: "stopIgnoring" })}>
              Stop ignoring
            </button>
          </p>
        )}
      </div>
      <footer class="pane-foot">
        <button type="button" class="button" onClick={showReport}>
          Report
        </button>
        <button
          type="button"
          class="button primary"
          disabled={found.safeFixes === 0}
          title="Applies only the fixes that have one right result"
          onClick={() => previewFix("Fix all that is safe to fix", "allSafe")}
        >
          Fix All{found.safeFixes > 0 && ` (${found.safeFixes})`}
        </button>
      </footer>
    </>
  );
}

function Score({ found }: { found: Problems }): JSX.Element {
  const tally = (["error", "warning", "hint"] as const)
    .map((severity) => [found.problems.filter((problem) => problem.severity === severity).length, severity] as const)
    .filter(([number]) => number > 0);
  return (
    <details class="score">
      <summary>
        <b class={colourOf(found.score)}>{found.score}</b>
        <span>
          <strong>{found.verdict}</strong>
          <span class="muted">
            {tally.map(([number, severity]) => count(number, severity)).join(", ") || `As a ${found.profile} notebook`}
          </span>
        </span>
        <ChevronRight size={14} class="muted" />
      </summary>
      <dl>
        {found.categories.flatMap(([title, score]) => [
          <dt key={title}>{title}</dt>,
          <dd key={`${title} gauge`} class={`gauge ${colourOf(score)}`} style={{ "--filled": `${score}%` }} />,
          <dd key={`${title} score`}>{score}</dd>,
        ])}
      </dl>
    </details>
  );
}

function ProblemRow({ problem }: { problem: Problem }): JSX.Element {
  const { id, severity, fix } = problem;
  const [Icon, colour] = ICONS[severity];
  const index = id.cell === null ? undefined : indexOf.value.get(id.cell);
  return (
    <li>
      <button type="button" class="problem" onClick={() => visit(problem)}>
        <Icon size={14} class={colour} aria-label={severity} />
        <span>
          {index !== undefined && <span class="where">Cell {index + 1}</span>}
          <Message text={sentence(id.message)} />
        </span>
      </button>
      <div class="line">
        {fix && (
          <button type="button" class="button small" title={fix} onClick={() => previewFix(fix, { one: id })}>
            {fix}
          </button>
        )}
        <button
          type="button"
          class="rule"
          title={`About ${id.rule}, and how to ignore it`}
          onClick={() => explain(problem)}
        >
          {id.rule}
        </button>
      </div>
    </li>
  );
}
