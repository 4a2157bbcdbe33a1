/** Where the lessons of a course disagree with each other. */

import type { JSX } from "preact";
import { backend } from "../backend";
import { Message } from "../controls/controls";
import { FormDialog } from "../controls/Dialog";
import { DifferenceView } from "../controls/DifferenceView";
import { ICONS } from "../controls/ProblemMark";
import { switchTo } from "../operations/files";
import type { CourseProblem } from "../protocol";
import { send } from "../state/actions";
import { keys } from "../state/lesson";
import { reportFailure, sentence, show } from "../state/messages";
import { goTo } from "../state/selection";

async function visit({ lesson, cell }: CourseProblem): Promise<void> {
  if (lesson !== null) await switchTo(lesson);
  const key = keys.peek()[cell ?? -1];
  if (key !== undefined) goTo(key, true);
}

function compare({ lesson, name, cell, message, fix, difference }: CourseProblem): void {
  const apply = () => fix && lesson && send(() => backend.fixInCourse(lesson, cell, message)).catch(reportFailure);
  show(
    <FormDialog title={fix?.replaceAll("`", "") ?? name} confirm={fix ? "Apply" : undefined} isWide onSubmit={apply}>
      {fix && <p class="muted">This changes code, so verify the lesson afterwards.</p>}
      {difference && <DifferenceView difference={difference} />}
    </FormDialog>,
  );
}

export function Findings({ findings }: { findings: CourseProblem[] }): JSX.Element {
  if (findings.length === 0) return <p class="empty">The lessons agree with each other and with what they import.</p>;
  return (
    <ul class="course-list">
      {findings.map((finding, index) => {
        const [Icon, colour] = ICONS[finding.severity];
        return (
          <li key={index}>
            <Icon size={15} class={colour} aria-label={finding.severity} />
            <button
              type="button"
              class="spring candidate"
              disabled={finding.lesson === null}
              onClick={() => visit(finding)}
            >
              <span>
                <Message text={sentence(finding.message)} />
              </span>
              <span class="muted">
                {finding.name}
                {finding.cell !== null && `, cell ${finding.cell + 1}`} · {finding.rule}
              </span>
            </button>
            {finding.difference && (
              <button type="button" class="button small" onClick={() => compare(finding)}>
                {finding.fix ? "Fix…" : "Compare"}
              </button>
            )}
          </li>
        );
      })}
    </ul>
  );
}
