import type { JSX } from "preact";
import { chooseProfile } from "../panes/Problems";
import { KernelStatus } from "../run/RunViews";
import { keys, status } from "../state/lesson";
import { count } from "../state/messages";
import { problems } from "../state/problems";
import { activeIndex, editing, selected } from "../state/selection";

export function StatusBar(): JSX.Element | null {
  const lesson = status.value;
  if (!lesson) return null;
  const saving = lesson.isModified ? "Unsaved edits" : lesson.path === null ? "Not saved yet" : "Saved";
  const place = `${editing.value ? "Editing cell" : "Cell"} ${activeIndex.value + 1}`;
  return (
    <footer class="status-bar">
      <span class={lesson.isModified ? "saving modified" : "saving"}>{saving}</span>
      {problems.value && (
        <button type="button" title="Choose the house style that the lesson is checked against" onClick={chooseProfile}>
          {problems.value.profile} profile
        </button>
      )}
      <span>{count(keys.value.length, "cell")}</span>
      <span title="A rough time to read the text and follow the code">~{lesson.minutes} min</span>
      {lesson.isFormat3 && <span title="Saving rewrites it in format 4">Notebook format 3</span>}
      <span class="spring" />
      {selected.value.size > 0 && (
        <span>{selected.value.size > 1 ? `${selected.value.size} cells selected` : place}</span>
      )}
      <KernelStatus />
    </footer>
  );
}
