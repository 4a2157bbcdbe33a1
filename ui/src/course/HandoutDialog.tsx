/** Export Course lists every file before it writes one. */

import { asFailure, backend } from "../backend";
import { Cautions } from "../controls/controls";
import { FormDialog } from "../controls/Dialog";
import { writeHeldExport } from "../operations/exporting";
import { settled } from "../state/actions";
import { closeDialog, sentence, show, tellFailure } from "../state/messages";
import { inBackgroundOrStop } from "../state/tasks";

export async function exportCourse(folder: string | null = null): Promise<void> {
  await settled();
  const listing = inBackgroundOrStop(
    "Getting the course ready…",
    (work) => backend.listHandout(folder, work),
    () => true,
  );
  const view = await listing.catch((error) => tellFailure("The course cannot be exported", asFailure(error)));
  if (!view) return;
  const chooseFolder = async () => {
    const chosen = await backend.chooseHandoutFolder();
    if (chosen === null) return;
    // This list must not be exported while the next is made.
    closeDialog();
    await exportCourse(chosen);
  };
  const write = () => writeHeldExport("Writing the course…", view.export, false);
  const list = (title: string, paths: string[]) => (
    <>
      <h3 class="caption">
        {title} <span class="size">{paths.length}</span>
      </h3>
      {paths.length > 0 && <pre class="file-preview">{[...paths].sort().join("\n")}</pre>}
    </>
  );
  show(
    <FormDialog title="Export the course" confirm="Export" isWide onSubmit={write}>
      <div class="listing">
        <p class="line">
          <code>{view.folder}</code>
          <button type="button" class="button small" onClick={chooseFolder}>
            Choose Folder…
          </button>
        </p>
        <h3 class="caption">
          Warnings <span class="size">{new Set(view.warnings).size}</span>
        </h3>
        <Cautions messages={view.warnings.map(sentence)} />
        {list("Copied from the course’s folder", view.copied)}
        {list("Made from the lessons", view.made)}
      </div>
    </FormDialog>,
  );
}
