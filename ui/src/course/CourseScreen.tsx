/** The whole course at a glance, in place of the lesson. */

import { ArrowLeft } from "lucide-preact";
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { backend } from "../backend";
import { Segments } from "../controls/controls";
import { useAnswer } from "../controls/useAnswer";
import { Busy } from "../controls/Waiting";
import { fileMoves, opening, othersUnsaved, showsCourse, status } from "../state/lesson";
import { count, notice, sentence } from "../state/messages";
import { ArcTable, duration } from "./ArcTable";
import { Artifacts } from "./Artifacts";
import { Findings } from "./Findings";
import { exportCourse } from "./HandoutDialog";
import { SetAside } from "./SetAside";
import { SymbolMap } from "./SymbolMap";

type Tab = "modules" | "symbols" | "findings" | "artifacts";

export function CourseScreen(): JSX.Element {
  const [tab, setTab] = useState<Tab>("modules");
  const subject = `${opening.value} ${fileMoves.value} ${status.value?.isModified} ${othersUnsaved.value}`;
  const [answer, slower] = [useAnswer(backend.course, subject), useAnswer(backend.courseStatus, subject)];
  const courseStatus = slower && "value" in slower ? slower.value : null;
  const stale = courseStatus?.artifacts.filter(({ freshness }) => freshness === "stale").length;
  const view = answer && "value" in answer ? answer.value : null;
  const mains = view?.arcs.flatMap(({ modules }) => modules.map(([main]) => main)) ?? [];
  const tabs: [Tab, string][] = [
    ["modules", "Modules"],
    ["symbols", "Symbols"],
    ["findings", courseStatus?.findings.length ? `Findings (${courseStatus.findings.length})` : "Findings"],
    ["artifacts", stale ? `Artifacts (${stale} stale)` : "Artifacts"],
  ];
  const back = () => {
    showsCourse.value = false;
  };
  const onKeyDown = ({ key }: KeyboardEvent) => {
    if (key === "Escape" && notice.value) notice.value = null;
    else if (key === "Escape") back();
  };
  const isSlowTab = tab === "findings" || tab === "artifacts";
  return (
    <main class="course" onKeyDown={onKeyDown}>
      <header class="bar">
        <button type="button" class="button small" onClick={back}>
          <ArrowLeft size={13} />
          {status.value?.name}
        </button>
        <span class="spring" />
        <button type="button" class="button small" onClick={() => exportCourse()}>
          Export Course…
        </button>
      </header>
      <div class="course-body">
        {answer === null && <Busy>Reading the course…</Busy>}
        {answer && "error" in answer && <p class="empty error">{sentence(answer.error)}</p>}
        {view && (
          <>
            <div class="line">
              <div>
                <h1>{view.name}</h1>
                <span class="muted">
                  {count(mains.length, "module")}, about {duration(mains)} of reading
                </span>
              </div>
              <Segments label="Show" options={tabs} value={tab} onChange={setTab} />
            </div>
            {tab === "modules" && view.arcs.map((arc) => <ArcTable key={arc.number} arc={arc} lessons={mains} />)}
            {tab === "modules" && <SetAside all={view.setAside} lessons={mains} />}
            {tab === "symbols" && <SymbolMap symbols={view.symbols} modules={mains} />}
            {isSlowTab && slower === null && <Busy>Comparing the lessons and their files…</Busy>}
            {isSlowTab && slower && "error" in slower && <p class="empty error">{sentence(slower.error)}</p>}
            {tab === "findings" && courseStatus && <Findings findings={courseStatus.findings} />}
            {tab === "artifacts" && courseStatus && <Artifacts artifacts={courseStatus.artifacts} />}
          </>
        )}
      </div>
    </main>
  );
}
