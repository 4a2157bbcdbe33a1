/** What moving a module would do, for the author to see first. */

import { ArrowRight } from "lucide-preact";
import type { JSX } from "preact";
import { asFailure, backend } from "../backend";
import { Cautions } from "../controls/controls";
import { FormDialog } from "../controls/Dialog";
import { DifferenceView } from "../controls/DifferenceView";
import { waitFor } from "../controls/Waiting";
import { saveAllFirst } from "../operations/files";
import type { LessonView, ReorderPreview } from "../protocol";
import { send } from "../state/actions";
import { count, show, tellFailure } from "../state/messages";

const notMoved = (error: unknown) => tellFailure("The module was not moved", asFailure(error));

export async function previewReorder(module: LessonView, to: number): Promise<void> {
  if (!(await saveAllFirst("Moving a module renames and rewrites files."))) return;
  const preview = await waitFor("Working out what follows…", backend.previewReorder(module.path, to)).catch(notMoved);
  if (!preview) return;
  const move = () => send(() => waitFor("Moving the module…", backend.reorder(module.path, to))).catch(notMoved);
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
        This changes the files at once. To take it back, move the module back.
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
