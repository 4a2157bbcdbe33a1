/** Exports go on in the background, and ask before they replace a file. */

import { asFailure, backend } from "../backend";
import type { ExportKind, ExportOutcome, HeldExportId, WorkId } from "../protocol";
import { settled } from "../state/actions";
import { version } from "../state/lesson";
import { ask, notice, tellFailure } from "../state/messages";
import { inBackground, inBackgroundOrStop } from "../state/tasks";

const notExported = (error: unknown) => tellFailure("Nothing was exported", asFailure(error));
const isQuestion = (outcome: ExportOutcome) => "question" in outcome;

/** To a file that the author chooses. */
export async function exportAs(kind: ExportKind): Promise<void> {
  await settled();
  const path = await backend.chooseExportTarget(kind).catch(notExported);
  if (path !== null) await runExport("Exporting…", (work) => backend.export(kind, path, work));
}

export async function runExport(title: string, begin: (work: WorkId) => Promise<ExportOutcome>): Promise<void> {
  await settled();
  await report(await inBackgroundOrStop(title, begin, isQuestion).catch(notExported));
}

export async function writeHeldExport(title: string, held: HeldExportId, replace: boolean): Promise<void> {
  const writing = backend.writeHeldExport(held, replace);
  await report(await inBackground(title, writing, { opensDialog: isQuestion }).catch(notExported));
}

async function report(outcome: ExportOutcome | null): Promise<void> {
  if (outcome === null) return;
  if ("done" in outcome) {
    notice.value = outcome.done;
    version.value++;
    return;
  }
  const answer = await ask({
    title: "Replace this file?",
    message: outcome.question.message,
    answers: ["Replace", "Cancel"],
    dangerous: "Replace",
  });
  if (answer === "Replace") await writeHeldExport("Writing…", outcome.question.export, true);
}
