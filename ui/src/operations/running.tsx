/** The Run menu's commands that take more than one request. */

import { backend } from "../backend";
import { FormDialog } from "../controls/Dialog";
import { pick } from "../controls/Picker";
import type { CellKey, RunRequest } from "../protocol";
import { act } from "../state/actions";
import { keys } from "../state/lesson";
import { ask, show } from "../state/messages";
import { activeIndex, editing, selectedCells, step } from "../state/selection";
import { currentSection, insert } from "./cells";
import { showPane } from "./panes";

export async function request(request: RunRequest): Promise<void> {
  await act({ type: "run", request });
}

export function runCells(cells: CellKey[]): Promise<void> {
  return request({ cells });
}

/** A text cell is shown, as in Jupyter. */
export function runSelected(): void {
  editing.value = null;
  void runCells(selectedCells());
}

export async function runAndAdvance(): Promise<void> {
  runSelected();
  if (step(1) === undefined) await insert("code", "after", true);
}

export async function runAndInsert(): Promise<void> {
  runSelected();
  await insert("code", "after", true);
}

export function runSection(): Promise<void> {
  const { start, end } = currentSection() ?? { start: activeIndex.value, end: activeIndex.value + 1 };
  return runCells(keys.value.slice(start, end));
}

export async function restart(andRunAll: boolean): Promise<void> {
  const answer = await ask({
    title: "Restart the kernel?",
    message: "All its variables will be lost. The lesson and its outputs stay.",
    answers: ["Cancel", "Restart"],
  });
  if (answer !== "Restart") return;
  await request("restart");
  if (andRunAll) await runCells(keys.value);
}

export function verify(): Promise<void> {
  showPane("problems");
  return request("verify");
}

export async function chooseKernel(): Promise<void> {
  const kernels = (await backend.kernels()).map(({ label, location, isCurrent }) => ({
    label: isCurrent ? `${label} (in use)` : label,
    hint: location,
    value: () => request({ chooseKernel: location }),
  }));
  const create = { label: "Create a .venv for this course…", value: offerSetup };
  await (await pick("Run this lesson on…", [...kernels, create]))?.();
}

export async function offerSetup(): Promise<void> {
  const { folder, commands } = await backend.setupPlan();
  show(
    <FormDialog
      title="Set up Python for this course"
      confirm="Run the Commands"
      isWide
      onSubmit={() => request("setUp")}
    >
      <p class="muted">These commands will run in {folder}. They download packages, and may take a few minutes.</p>
      <pre class="file-preview">{commands.join("\n")}</pre>
    </FormDialog>,
  );
}
