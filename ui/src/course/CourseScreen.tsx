/** The whole course at a glance, in place of the lesson. */

import { ArrowLeft } from "lucide-preact";
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { backend } from "../backend";
import { useAnswer } from "../panes/useAnswer";
import { Segments } from "../shell/controls";
import { opening, othersUnsaved, showsCourse, status } from "../state/lesson";
import { count, sentence } from "../state/messages";
import { ArcTable, duration } from "./ArcTable";
import { SymbolMap } from "./SymbolMap";

type Tab = "modules" | "symbols";

export function CourseScreen(): JSX.Element {
  const [tab, setTab] = useState<Tab>("modules");
  const answer = useAnswer(backend.course, `${opening.value} ${status.value?.isModified} ${othersUnsaved.value}`);
  const view = answer && "value" in answer ? answer.value : null;
  const mains = view?.arcs.flatMap(({ modules }) => modules.map(([main]) => main)) ?? [];
  const tabs: [Tab, string][] = [
    ["modules", "Modules"],
    ["symbols", "Symbols"],
  ];
  const back = () => {
    showsCourse.value = false;
  };
  return (
    <main class="course">
      <header class="bar">
        <button type="button" class="button small" onClick={back}>
          <ArrowLeft size={13} />
          {status.value?.name}
        </button>
        <span class="spring" />
      </header>
      <div class="course-body">
        {answer === null && <p class="empty">Reading the course…</p>}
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
            {tab === "modules" && view.arcs.map((arc) => <ArcTable key={arc.number} arc={arc} />)}
            {tab === "symbols" && <SymbolMap symbols={view.symbols} modules={mains} />}
          </>
        )}
      </div>
    </main>
  );
}
