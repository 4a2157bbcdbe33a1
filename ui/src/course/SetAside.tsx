/** The notebooks in the course's folder that are no part of it, each with the reason. */

import { Ellipsis, FileMinus, FolderMinus, TriangleAlert } from "lucide-preact";
import type { JSX } from "preact";
import { switchTo } from "../operations/files";
import type { LessonView, SetAsideView } from "../protocol";
import { askWhatItIs, place } from "./overrule";

export function SetAside({ all, lessons }: { all: SetAsideView[]; lessons: LessonView[] }): JSX.Element | null {
  if (all.length === 0) return null;
  return (
    <section class="set-aside">
      <h2 class="caption">Set aside</h2>
      <ul class="course-list">
        {all.map((aside) => (
          <Row key={aside.name} aside={aside} lessons={lessons} />
        ))}
      </ul>
    </section>
  );
}

function Row({ aside, lessons }: { aside: SetAsideView; lessons: LessonView[] }): JSX.Element {
  const { path, name, reason, needsAttention } = aside;
  const Icon = needsAttention ? TriangleAlert : path === null ? FolderMinus : FileMinus;
  return (
    <li>
      <Icon size={15} class={needsAttention ? "warning" : "muted"} />
      <button type="button" class="open-lesson" disabled={path === null} onClick={() => path && switchTo(path)}>
        <strong>{name}</strong>
        <span class="muted">{reason}</span>
      </button>
      {path !== null && (
        <>
          <button type="button" class="button small" onClick={() => place({ path, name }, "lesson")}>
            Add to Course
          </button>
          <OverruleButton
            name={name}
            onClick={() => askWhatItIs({ path, name }, needsAttention ? "setAside" : "leftOut", lessons)}
          />
        </>
      )}
    </li>
  );
}

export function OverruleButton({ name, onClick }: { name: string; onClick: () => unknown }): JSX.Element {
  const title = "Make it a lesson or a companion, or leave it out";
  return (
    <button type="button" class="icon-button" title={title} aria-label={`Say what ${name} is`} onClick={onClick}>
      <Ellipsis size={16} />
    </button>
  );
}
