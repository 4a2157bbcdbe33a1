/** Opening and saving, with the questions that they may raise. */

import { asFailure, backend } from "../backend";
import { chooseVersion } from "../controls/CompareDialog";
import { waitFor } from "../controls/Waiting";
import type { ImageSource, Update } from "../protocol";
import { finished, send, settled } from "../state/actions";
import { editorSelection } from "../state/editorHandle";
import { isOpen, othersUnsaved, showsCourse, status } from "../state/lesson";
import { ask, reportFailure, tellFailure } from "../state/messages";
import { active } from "../state/selection";
import { mayLeavePlan } from "./plan";

async function mayUpgrade(): Promise<boolean> {
  if (!status.value?.isFormat3) return true;
  const answer = await ask({
    title: "Save in notebook format 4?",
    message: `${status.value.name} is in format 3, from IPython 2 or earlier. Saving rewrites the whole file in format 4, which every current Jupyter reads.`,
    answers: ["Cancel", "Save in Format 4"],
  });
  return answer === "Save in Format 4";
}

const notSaved = (error: unknown) =>
  tellFailure("The lesson was not saved. Your edits are still here.", asFailure(error));

export async function saveAs(): Promise<boolean> {
  return (await mayUpgrade()) && (await send(backend.saveAs).catch(notSaved)) !== null;
}

export async function save(): Promise<boolean> {
  if (status.value?.path === null) return saveAs();
  if (!(await mayUpgrade())) return false;
  return send(backend.save).then(() => true, askIfChanged);
}

async function askIfChanged(error: unknown): Promise<boolean> {
  return asFailure(error).isChangedOnDisk ? compareWithFile() : (await notSaved(error)) !== null;
}

/** Whether the author chose a version. If the file changes again meanwhile, the question is put again. */
export async function compareWithFile(): Promise<boolean> {
  await settled();
  const comparison = await backend.compare();
  const keep = await chooseVersion(status.value?.name ?? "", comparison);
  return keep !== null && send(() => backend.keepVersion(keep, comparison.seen)).then(() => true, askIfChanged);
}

const notOpened = (error: unknown) => tellFailure("This file could not be opened", asFailure(error));

/** The lesson that was in view keeps its edits, its undo and its kernel. */
export async function switchTo(path: string): Promise<void> {
  if (await send(() => backend.switchTo(path)).catch(notOpened)) showsCourse.value = false;
}

/** Each lesson comes into view as it is saved, so that a question about it makes sense. */
export async function saveAll(): Promise<boolean> {
  if (status.value?.isModified && !(await save())) return false;
  const [own, others] = [status.value?.path, othersUnsaved.value];
  for (const path of others) {
    if (!(await send(() => backend.switchTo(path)).catch(notSaved)) || !(await save())) return false;
  }
  if (own && others.length > 0) await send(() => backend.switchTo(own)).catch(notOpened);
  return true;
}

/** The question about every unsaved lesson, or `null` if there is none. */
async function savingQuestion(): Promise<string | null> {
  await finished();
  const others = othersUnsaved.value.map((path) => path.replace(/^.*[/\\]/, ""));
  const names = status.value?.isModified ? [status.value.name, ...others] : others;
  return names.length === 0 ? null : `Save your edits to ${names.join(", ")}?`;
}

export async function saveAllFirst(message: string): Promise<boolean> {
  const title = await savingQuestion();
  return !title || ((await ask({ title, message, answers: ["Cancel", "Save"] })) === "Save" && saveAll());
}

/** Whether the open lessons may be put away. */
async function mayLeave(): Promise<boolean> {
  const title = await savingQuestion();
  if (!title) return true;
  const answer = await ask({
    title,
    message: "If you don’t, they will be lost.",
    answers: ["Don’t Save", "Cancel", "Save"],
    dangerous: "Don’t Save",
  });
  return answer === "Don’t Save" || (answer === "Save" && (await saveAll()));
}

export async function leaveFor(call: () => Promise<Update | null>): Promise<void> {
  const update = (await mayLeave()) && (await send(call).catch(notOpened));
  if (update) showsCourse.value = update.showsCourse;
}

export function openPath(path: string): Promise<void> {
  return leaveFor(() => waitFor("Opening…", backend.open(path)));
}

export async function clearRecent(): Promise<void> {
  await send(backend.clearRecent);
}

export async function quit(): Promise<void> {
  if ((await mayLeavePlan("Quit")) && (await mayLeave())) await backend.quit();
}

/** A file that the system hands to the running app. */
export async function openHandedOver(): Promise<void> {
  const path = await backend.takePathToOpen();
  if (path !== null) await openPath(path);
}

export async function attachImage(source: ImageSource): Promise<void> {
  await send(() => backend.attachImage(source, active.value, editorSelection())).catch(reportFailure);
}

export async function openDropped(paths: string[]): Promise<void> {
  const images = paths.filter((path) => isOpen.value && /\.(png|jpe?g|gif|webp|svg)$/i.test(path));
  for (const file of images) await attachImage({ file });
  const other = paths.find((path) => !images.includes(path));
  if (other !== undefined) await openPath(other);
}
