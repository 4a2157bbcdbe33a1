import { CircleHelp, LoaderCircle } from "lucide-preact";
import type { JSX } from "preact";
import { keepFocus } from "../controls/controls";
import { tasks } from "../state/tasks";

/** Says what goes on in the background. Its buttons leave the focus where the author is writing. */
export function TaskCards(): JSX.Element {
  return (
    <>
      {tasks.value.map(({ title, stop, resume }, index) => (
        <div key={`${index} ${title}`} class="waiting task">
          {resume ? <CircleHelp size={16} class="muted" /> : <LoaderCircle size={16} class="muted spinning" />}
          <span class="spring">{resume ? `${title.replace(/…$/, "")}: waiting for you` : title}</span>
          {stop && (
            <button type="button" class="button small" onMouseDown={keepFocus} onClick={stop}>
              Stop
            </button>
          )}
          {resume && (
            <button type="button" class="button small primary" onMouseDown={keepFocus} onClick={resume}>
              Continue…
            </button>
          )}
        </div>
      ))}
    </>
  );
}
