import { CircleAlert, CircleCheck, TriangleAlert, X } from "lucide-preact";
import type { JSX } from "preact";
import { useEffect } from "preact/hooks";
import { IconButton, keepFocus, Message } from "../controls/controls";
import { px } from "../controls/px";
import { act } from "../state/actions";
import { layout } from "../state/layout";
import { notice, sentence } from "../state/messages";
import { goTo } from "../state/selection";
import { TaskCards } from "./TaskCards";

const MILLISECONDS_SHOWN = 8000;

function dismiss(): void {
  notice.value = null;
}

/** What the undo itself has to say takes the notice's place. */
function undo(): void {
  dismiss();
  void act({ type: "undo" });
}

/** Says what was done. One that needs thought stays until it is dismissed. */
export function NoticeCard({ isOverDesk }: { isOverDesk: boolean }): JSX.Element {
  const { showsOutline, outlineWidth, showsPane, paneWidth } = layout.value;
  const betweenPanes = px({ left: showsOutline ? outlineWidth : 0, right: showsPane ? paneWidth : 0 });
  const shown = notice.value;
  useEffect(() => {
    if (!shown || shown.isFailure || shown.cautions.length > 0) return;
    const timer = setTimeout(dismiss, MILLISECONDS_SHOWN);
    return () => clearTimeout(timer);
  }, [shown]);
  return (
    <div class="notice-place" style={isOverDesk ? betweenPanes : undefined} role="status">
      <TaskCards />
      {shown && (
        <div class="notice">
          <header>
            {shown.isFailure ? <CircleAlert size={16} class="error" /> : <CircleCheck size={16} class="good" />}
            <strong>
              <Message text={shown.title} />
            </strong>
            {shown.canUndo && (
              <button type="button" class="button small" onMouseDown={keepFocus} onClick={undo}>
                Undo
              </button>
            )}
            <IconButton icon={X} label="Dismiss" onClick={dismiss} />
          </header>
          {shown.details.length > 0 && <p>{shown.details.join(" ")}</p>}
          {shown.cautions.length > 0 && (
            <ul class="cautions">
              {shown.cautions.map(({ message, cell }) => (
                <li key={message}>
                  <TriangleAlert size={14} class="warning" />
                  <span>
                    <Message text={sentence(message)} />{" "}
                    {cell !== null && (
                      <button type="button" class="link" onClick={() => goTo(cell)}>
                        Show
                      </button>
                    )}
                  </span>
                </li>
              ))}
            </ul>
          )}
        </div>
      )}
    </div>
  );
}
