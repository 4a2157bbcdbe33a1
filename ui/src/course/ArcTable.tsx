/** The modules of one arc, each with its companions. */

import { ChevronRight, GripVertical } from "lucide-preact";
import type { JSX } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { colourOf } from "../controls/ProblemMark";
import { useRowDrag } from "../controls/rowDrag";
import { switchTo } from "../operations/files";
import type { ArcView, LessonView } from "../protocol";
import { status } from "../state/lesson";
import { count } from "../state/messages";
import { askWhatItIs, type Taken } from "./overrule";
import { previewReorder } from "./ReorderDialog";
import { OverruleButton } from "./SetAside";

export function duration(lessons: LessonView[]): string {
  const minutes = lessons.reduce((sum, lesson) => sum + lesson.minutes, 0);
  return minutes < 60 ? `${minutes} min` : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}

/** `lessons` are the main notebooks of the whole course. */
export function ArcTable({ arc, lessons }: { arc: ArcView; lessons: LessonView[] }): JSX.Element {
  const { number, title, modules } = arc;
  const table = useRef<HTMLTableElement>(null);
  const [unfolded, setUnfolded] = useState<string[]>([]);
  // A module that was moved has a new name, and so a new row. The focus follows it there.
  const movedTo = useRef(-1);
  useLayoutEffect(() => {
    table.current?.tBodies[movedTo.current]?.querySelector<HTMLElement>(".open-lesson")?.focus();
  }, [modules.map(([main]) => main.path).join()]);
  const move = (from: number, to: number) => {
    const main = modules[from]?.[0];
    if (!main || !modules[to]) return;
    movedTo.current = to;
    void previewReorder(main, to);
  };
  const drag = useRowDrag(move);
  const overrule = (lesson: LessonView, taken: Taken) => (
    <td class="overrule">
      {(taken !== "lesson" || lessons.length > 1) && (
        <OverruleButton name={lesson.name} onClick={() => askWhatItIs(lesson, taken, lessons)} />
      )}
    </td>
  );
  return (
    <table class="modules" ref={table}>
      <thead class="caption">
        <tr>
          <td />
          <th>{number === null ? "Module" : `Arc ${number}${title && `: ${title}`}`}</th>
          <th>Scaffolds</th>
          <th>Reading</th>
          <th>Score</th>
          <td class="overrule" />
        </tr>
      </thead>
      {modules.map(([main, companions], index) => {
        const isOpen = unfolded.includes(main.path);
        const fold = () => setUnfolded(isOpen ? unfolded.filter((it) => it !== main.path) : [...unfolded, main.path]);
        const onKeyDown = ({ altKey, key }: KeyboardEvent) => {
          const step = { ArrowUp: -1, ArrowDown: 1 }[key];
          if (altKey && step) move(index, index + step);
        };
        return (
          <tbody key={main.path} class={drag.classOf(index) || undefined} onKeyDown={onKeyDown}>
            <tr class="main">
              <th
                class="grip"
                title="Drag, or press Alt+↑ or Alt+↓, to move this module"
                onMouseDown={(event) => drag.start(event, index, table.current?.tBodies ?? [])}
              >
                <GripVertical size={15} />
              </th>
              <Cells lesson={main}>
                {companions.length > 0 && (
                  <button type="button" class="companions" aria-expanded={isOpen} onClick={fold}>
                    <ChevronRight size={13} />
                    {count(companions.length, "companion")}
                  </button>
                )}
              </Cells>
              {overrule(main, main.isKeptBack || main.isNamedLikeAnswers ? "doubtful" : "lesson")}
            </tr>
            {(isOpen ? companions : []).map((companion) => (
              <tr key={companion.path} class="companion">
                <td />
                <Cells lesson={companion} />
                {overrule(companion, "companion")}
              </tr>
            ))}
          </tbody>
        );
      })}
    </table>
  );
}

function Cells({ lesson, children }: { lesson: LessonView; children?: JSX.Element | false }): JSX.Element {
  const { path, name, title, error, score, scaffolds, scaffoldFaults, isUnsaved } = lesson;
  return (
    <>
      <td>
        <div class="line">
          <button
            type="button"
            class="open-lesson"
            aria-current={path === status.value?.path}
            onClick={() => switchTo(path)}
          >
            <strong>
              {title ?? name} {isUnsaved && <span class="badge warning">unsaved</span>}{" "}
              {lesson.isKeptBack && <span class="badge">not for students</span>}
              {lesson.isNamedLikeAnswers && <span class="badge warning">named like answers; students get it</span>}
            </strong>
            <span class={error ? "error" : "muted"} title={error ?? name}>
              {error ?? name}
            </span>
          </button>
          {children}
        </div>
      </td>
      <td>
        <div class="chips">
          {scaffolds.map((scaffold) => (
            <span key={scaffold} class="badge exported">
              {scaffold}
            </span>
          ))}
          {scaffoldFaults > 0 && <span class="badge warning">{scaffoldFaults} to mend</span>}
          {scaffolds.length === 0 && !error && <span class="muted">None yet</span>}
        </div>
      </td>
      <td class="muted">{!error && duration([lesson])}</td>
      <td>{score !== null && <b class={colourOf(score)}>{score}</b>}</td>
    </>
  );
}
