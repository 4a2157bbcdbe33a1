/** What moving a module would do, for the author to see first. */

import { ArrowRight } from "lucide-preact";
import type { JSX } from "preact";
import { asFailure, backend } from "../backend";
import { Cautions } from "../controls/controls";
import { FormDialog } from "../controls/Dialog";
import { DifferenceView } from "../controls/DifferenceView";
import { saveAllFirst } from "../operations/files";
import type { LessonView, ReorderPreview } from "../protocol";
import { send } from "../state/actions";
import { count, show, tellFailure } from "../state/messages";
import { inBackground } from "../state/tasks";

const WHY_SAVE = "Moving a module renames and rewrites files.";

const notMoved = (error: unknown) => tellFailure("The module was not moved", asFailure(error));

export async function previewReorder(module: LessonView, to: number): Promise<void> {
  if (!(await saveAllFirst(WHY_SAVE))) return;
  const work = backend.previewReorder(module.path, to);
  const preview = await inBackground("Working out what follows…", work, { opensDialog: () => true }).catch(notMoved);
  if (!preview) return;
  const move = async () => {
    // The author may have written on while the preview was made.
    if (await saveAllFirst(WHY_SAVE)) await send(() => backend.reorder(module.path, to)).catch(notMoved);
  };
  show(
    <FormDialog title={`Move “${module.title ?? module.name}”`} confirm="Move" isWide onSubmit={move}>
      <Changes {...preview} />
    </FormDialog>,
  );
}

function Changes({ renames, changes, lists, warnings }: ReorderPreview): JSX.Element {
  return (
    <div class="listing">
      <p class="muted">
        This changes the files at once. Undo takes it back in all of them.
        {lists && " The order is written to arcwright.toml."}
      </p>
      <Cautions messages={warnings} />
      {renames.length > 0 && <h3 class="caption">Renamed</h3>}
      {renames.map(([from, to]) => (
        <p key={from} class="rename">
          <code>{from}</code> <ArrowRight size={13} class="muted" /> <code>{to}</code>
        </p>
      ))}
      {changes.length > 0 && <h3 class="caption">Numbers, maps and links that follow</h3>}
      {changes.map(([name, difference]) => (
        <details key={name} open={changes.length <= 3}>
          <summary>
            <code>{name}</code> <span class="size">{count(difference.cells.length + difference.more, "cell")}</span>
          </summary>
          <DifferenceView difference={difference} />
        </details>
      ))}
    </div>
  );
}
