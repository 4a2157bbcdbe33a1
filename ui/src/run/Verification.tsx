/** The verdicts of Verify, in Problems and on the cells. */

import { useComputed } from "@preact/signals";
import { CircleAlert, CircleCheck, History, LoaderCircle, TriangleAlert } from "lucide-preact";
import type { JSX } from "preact";
import { Message } from "../controls/controls";
import { request, verify } from "../operations/running";
import type { CellKey, ShownVerdict } from "../protocol";
import { act } from "../state/actions";
import { indexOf, run } from "../state/lesson";
import { count, sentence } from "../state/messages";
import { problems, verdicts } from "../state/problems";
import { goTo } from "../state/selection";

function summary(all: ShownVerdict[]): [JSX.Element, string] {
  const number = (test: (verdict: ShownVerdict) => boolean) => all.filter(test).length;
  const [stale, failed, notRun] = [
    number((it) => it.isStale),
    number((it) => it.severity === "error"),
    number((it) => it.verdict === "not-run"),
  ];
  if (stale > 0) return [<History key="" size={16} class="muted" />, `${count(stale, "verdict")} out of date`];
  if (failed > 0) return [<CircleAlert key="" size={16} class="error" />, `${count(failed, "cell")} failed`];
  if (notRun > 0)
    return [<TriangleAlert key="" size={16} class="warning" />, `Stopped with ${count(notRun, "cell")} to go`];
  return [<CircleCheck key="" size={16} class="good" />, `Verified: ${count(all.length, "cell")} ran`];
}

export function Verification(): JSX.Element {
  const progress = useComputed(() => run.value.verifying).value;
  const all = problems.value?.verdicts;
  const [icon, text] = progress
    ? [<LoaderCircle key="" size={16} class="spinning muted" />, `Verifying: ${progress[0]} of ${progress[1]}`]
    : all
      ? summary(all)
      : [null, "Not verified by a run yet"];
  return (
    <section class="verification">
      <p class="line">
        {icon}
        <span class={all || progress ? "spring" : "spring muted"}>{text}</span>
        <button
          type="button"
          class="button small"
          title={progress ? undefined : "Run the lesson from top to bottom on a fresh kernel"}
          onClick={() => (progress ? request("interrupt") : verify())}
        >
          {progress ? "Stop" : "Verify"}
        </button>
      </p>
      <ul class="problems">
        {all
          ?.filter(({ severity }) => severity)
          .map((verdict) => (
            <VerdictRow key={verdict.cell} shown={verdict} />
          ))}
      </ul>
    </section>
  );
}

function VerdictRow({ shown: { cell, verdict, message, severity, isStale } }: { shown: ShownVerdict }): JSX.Element {
  const Icon = isStale ? History : severity === "error" ? CircleAlert : TriangleAlert;
  return (
    <li class={isStale ? "muted" : undefined}>
      <button type="button" class="problem" onClick={() => goTo(cell)}>
        <Icon size={14} class={isStale ? "muted" : (severity ?? "")} />
        <span>
          <span class="where">Cell {(indexOf.value.get(cell) ?? 0) + 1}</span>
          <Message text={sentence(message)} />
        </span>
      </button>
      <div class="line">
        {verdict === "intended" && !isStale && (
          <button
            type="button"
            class="button small"
            onClick={() => act({ type: "addTag", cell, tag: "raises-exception" })}
          >
            Tag it raises-exception
          </button>
        )}
        <span class="rule">{isStale ? `${verdict}, before an edit` : verdict}</span>
      </div>
    </li>
  );
}

/** Nothing for a cell that simply ran. */
export function VerdictBadge({ cell }: { cell: CellKey }): JSX.Element | null {
  const shown = verdicts.value.get(cell);
  if (!shown || !(shown.severity || shown.verdict === "as-designed")) return null;
  const words = shown.verdict.replaceAll("-", " ");
  return (
    <span class={`badge ${shown.isStale ? "" : (shown.severity ?? "good")}`} title={shown.message}>
      {shown.isStale ? `${words}, before an edit` : words}
    </span>
  );
}
