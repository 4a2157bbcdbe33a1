/** Where scaffolds could help, and the review of those that are there. */

import { signal, useComputed } from "@preact/signals";
import { ChevronRight, CircleAlert, CircleCheck, CircleDashed, Lightbulb, Minus, Plus } from "lucide-preact";
import type { JSX } from "preact";
import { backend } from "../backend";
import { IconButton, Message, Segments } from "../controls/controls";
import { useAnswer } from "../controls/useAnswer";
import { request } from "../operations/running";
import type { Audit, ScaffoldView, State } from "../protocol";
import { keys, opening, run } from "../state/lesson";
import { reportFailure, say, sentence } from "../state/messages";
import { goTo } from "../state/selection";
import { openBlankForm, openForm } from "./forms";
import { Verdict } from "./SkeletonEditor";

type Mode = "suggest" | "review";
export const scaffoldMode = signal<Mode>("suggest");
const logsLoaded = signal(0);

const MODES: [Mode, string][] = [
  ["suggest", "Suggestions"],
  ["review", "Review"],
];
/** For each pass. The rest come into view as these are dealt with. */
const LISTED = 30;

export async function loadMisconceptions(): Promise<void> {
  if (!(await backend.chooseMisconceptions().catch(reportFailure))) return;
  logsLoaded.value++;
  scaffoldMode.value = "suggest";
  say("The log’s entries are now suggested as designed failures");
}

function goToNumber(cell: number | null): void {
  const key = keys.peek()[(cell ?? 0) - 1];
  if (key !== undefined) goTo(key, true);
}

export function ScaffoldPane(): JSX.Element {
  const isVerifying = useComputed(() => run.value.verifying !== null).value;
  const answer = useAnswer(backend.scaffolds, `${isVerifying} ${logsLoaded.value} ${opening.value}`);
  const view = answer && "value" in answer ? answer.value : null;
  const isReview = scaffoldMode.value === "review";
  return (
    <>
      <div class="pane-body scaffolds">
        <Segments
          label="Show"
          options={MODES}
          value={scaffoldMode.value}
          onChange={(mode) => {
            scaffoldMode.value = mode;
          }}
        />
        {answer === null && <p class="empty">Reading the lesson…</p>}
        {answer && "error" in answer && <p class="empty error">{sentence(answer.error)}</p>}
        {!isReview && view?.candidates.length === 0 && (
          <p class="empty">Nothing to suggest. To add a scaffold of your own, select a cell and use a + below.</p>
        )}
        {view?.audits.map((audit) =>
          isReview ? (
            <Review key={audit.pass} audit={audit} />
          ) : (
            <Suggestions key={audit.pass} audit={audit} view={view} isVerifying={isVerifying} />
          ),
        )}
      </div>
      <footer class="pane-foot">
        <button type="button" class="button" onClick={loadMisconceptions}>
          Misconceptions…
        </button>
        <button type="button" class="button" onClick={() => request(isVerifying ? "interrupt" : "verify")}>
          {isVerifying ? "Stop Verifying" : "Verify"}
        </button>
      </footer>
    </>
  );
}

function Suggestions({
  audit: { pass, title },
  view,
  isVerifying,
}: {
  audit: Audit;
  view: ScaffoldView;
  isVerifying: boolean;
}): JSX.Element {
  const candidates = view.candidates.filter(({ spec }) => spec.pass === pass);
  return (
    <section>
      <div class="line">
        <h3 class="caption">
          {title} {candidates.length > 0 && <span class="size">{candidates.length}</span>}
        </h3>
        <IconButton icon={Plus} label={`${title}: add one at the selected cell`} onClick={() => openBlankForm(pass)} />
      </div>
      <ul class="candidates">
        {(pass === "skeleton" ? view.skeletons : []).map(({ spec, stages }) => (
          <li key={spec.after}>
            <button type="button" class="candidate" onClick={() => goToNumber(spec.after)}>
              <strong>{spec.name}</strong>
              <span class="muted">{spec.components.map(({ name }) => name).join(", ")}</span>
            </button>
            <div class="line">
              <button type="button" class="button small" onClick={() => openForm({ ...spec, pass: "skeleton" })}>
                Edit Table…
              </button>
              <Verdict stages={stages} isVerifying={isVerifying} />
            </div>
          </li>
        ))}
        {candidates.slice(0, LISTED).map(({ id, cell, title, evidence, spec }) => (
          <li key={id}>
            <button type="button" class="candidate" onClick={() => goToNumber(cell)}>
              <strong>
                <Message text={title} />
              </strong>
              <span class="muted">
                <Message text={sentence(evidence)} />
              </span>
            </button>
            <div class="line">
              <button type="button" class="button small" onClick={() => openForm(spec)}>
                Add…
              </button>
              <span class="size">Cell {cell}</span>
            </div>
          </li>
        ))}
      </ul>
    </section>
  );
}

/** The gravest first. */
const STATES: [State, typeof Minus, string][] = [
  ["fault", CircleAlert, "error"],
  ["advice", Lightbulb, "warning"],
  ["not-verified", CircleDashed, "muted"],
  ["good", CircleCheck, "good"],
  ["neutral", Minus, "muted"],
];

function Review({ audit: { title, lines } }: { audit: Audit }): JSX.Element {
  const [worst, Icon = Minus, colour] = STATES.find(([state]) => lines.some((line) => line.state === state)) ?? [];
  return (
    <details class="audit" open>
      <summary>
        <Icon size={15} class={colour} aria-label={worst} />
        <h3 class="spring">{title}</h3>
        <ChevronRight size={14} class="muted" />
      </summary>
      {lines.map(({ leads, question, answer, state, cell }, index) => (
        <button
          key={index}
          type="button"
          class={leads ? "leads" : undefined}
          disabled={cell === null}
          onClick={() => goToNumber(cell)}
        >
          {leads && <span class="size">[SCAFFOLD] </span>}
          <Message text={question} />{" "}
          <b class={STATES.find(([own]) => own === state)?.[2]}>
            <Message text={answer} />
          </b>
        </button>
      ))}
    </details>
  );
}
