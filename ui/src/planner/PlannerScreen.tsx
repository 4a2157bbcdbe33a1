/** Planning a course, a step at a time, beside the checklist. */

import { Circle, CircleCheck } from "lucide-preact";
import type { JSX } from "preact";
import { Message } from "../controls/controls";
import { comparePlan, fileTrouble, goTo, leavePlanner, save, saving, step, unsaved } from "../operations/plan";
import type { PlanCheck, PlanView } from "../protocol";
import { sentence } from "../state/messages";
import { STEPS } from "./steps";

const FAULTS_SHOWN = 4;

export function PlannerScreen({ view: { edited, checklist } }: { view: PlanView }): JSX.Element | null {
  const at = STEPS.findIndex(({ id }) => id === step.value);
  const [previous, page, next] = [STEPS[at - 1], STEPS[at], STEPS[at + 1]];
  if (!page) return null;
  const heard = (previous?.heard(edited.plan) ?? []).filter((line) => line !== false);
  const state =
    unsaved.value || fileTrouble.value
      ? "Not saved"
      : saving.value > 0
        ? "Saving…"
        : edited.saved
          ? "Saved"
          : "Saved as you type";
  return (
    <main class="planner">
      <header class="bar">
        <nav aria-label="Steps">
          {STEPS.map(({ id, name }, index) => (
            <button key={id} type="button" aria-current={id === page.id ? "step" : undefined} onClick={() => goTo(id)}>
              <b>{index + 1}</b> {name}
            </button>
          ))}
        </nav>
        <span class="muted plan-state" title={edited.path}>
          {state}
        </span>
        <button type="button" class="button" onClick={leavePlanner}>
          Leave
        </button>
      </header>
      <Trouble />
      <div class="plan-body">
        <section key={page.id} class="plan-step">
          <div class="plan-questions">
            {heard.length > 0 && (
              <blockquote aria-label="So far">
                {heard.map((line) => (
                  <p key={line}>{line}</p>
                ))}
              </blockquote>
            )}
            <h1>{page.heading}</h1>
            <page.Questions plan={edited.plan} path={edited.path} />
            <footer>
              {previous && (
                <button type="button" class="button" onClick={() => goTo(previous.id)}>
                  Back
                </button>
              )}
              <span class="spring" />
              {next && (
                <button type="button" class="button primary" onClick={() => goTo(next.id)}>
                  Next: {next.name}
                </button>
              )}
            </footer>
          </div>
        </section>
        <aside class="plan-checklist" aria-label="Checklist">
          <h2 class="caption">
            Checklist: {checklist.filter((it) => it.passes).length} of {checklist.length}
          </h2>
          {checklist.map((check) => (
            <CheckRow key={check.title} check={check} isExplained={page.id === check.step || !next} />
          ))}
        </aside>
      </div>
    </main>
  );
}

function CheckRow({ check, isExplained }: { check: PlanCheck; isExplained: boolean }): JSX.Element {
  const faults = isExplained ? check.faults : [];
  return (
    <button type="button" class={check.passes ? "passes" : undefined} onClick={() => goTo(check.step)}>
      {check.passes ? <CircleCheck size={15} class="good" aria-label="Done" /> : <Circle size={15} class="muted" />}
      <span>
        {check.title}
        {faults.slice(0, FAULTS_SHOWN).map((fault) => (
          <small key={fault} class="muted">
            <Message text={fault} />
          </small>
        ))}
        {faults.length > FAULTS_SHOWN && <small class="muted">and {faults.length - FAULTS_SHOWN} more</small>}
      </span>
    </button>
  );
}

function Trouble(): JSX.Element | null {
  const failure = unsaved.value ?? fileTrouble.value;
  if (!failure) return null;
  const { message, isChangedOnDisk } = failure;
  return (
    <p class="plan-trouble" role="alert">
      <span class="spring">
        {unsaved.value && "Your last answers are not saved. "}
        {sentence(message)}
      </span>
      <button type="button" class="button small" onClick={isChangedOnDisk ? comparePlan : () => save()}>
        {isChangedOnDisk ? "Compare…" : unsaved.value ? "Try Again" : "Save"}
      </button>
    </p>
  );
}
