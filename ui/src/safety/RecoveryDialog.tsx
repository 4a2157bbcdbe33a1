/** The unsaved edits that a crash left behind. */

import { signal } from "@preact/signals";
import type { JSX } from "preact";
import { asFailure, backend } from "../backend";
import { Versions } from "../controls/CompareDialog";
import { Message } from "../controls/controls";
import { Dialog } from "../controls/Dialog";
import { resumePlan } from "../operations/plan";
import type { Recoverable } from "../protocol";
import { send } from "../state/actions";
import { showsCourse } from "../state/lesson";
import { ask, closeDialog, sentence, show, tellFailure } from "../state/messages";

export const drafts = signal<Recoverable[]>([]);

export async function offerDrafts(): Promise<void> {
  drafts.value = await backend.recoverable();
  if (drafts.value.length > 0) show(<RecoveryDialog />);
}

function strike(draft: Recoverable): void {
  drafts.value = drafts.value.filter((other) => other !== draft);
  if (drafts.value.length === 0) closeDialog();
}

async function recover(draft: Recoverable): Promise<void> {
  const call = async () => {
    const recovered = await backend.recover(draft.id);
    if ("lesson" in recovered) {
      showsCourse.value = false;
      return recovered.lesson;
    }
    resumePlan(recovered.plan);
    return null;
  };
  await send(call).then(
    () => strike(draft),
    (error: unknown) => tellFailure(`${draft.name} was not recovered. Its draft is kept.`, asFailure(error)),
  );
}

/** An untitled lesson cannot wait behind another, so it comes last. */
async function recoverAll(): Promise<void> {
  const sound = drafts.value.filter((it) => it.trouble === null);
  closeDialog();
  for (const draft of sound.sort((a, b) => Number(a.path === null) - Number(b.path === null))) await recover(draft);
}

async function discard(draft: Recoverable): Promise<void> {
  const answer = await ask({
    title: draft.trouble === null ? `Discard your edits to ${draft.name}?` : "Discard the edits in this draft?",
    message: "They are in no other place, and cannot be brought back.",
    answers: ["Discard", "Cancel"],
    dangerous: "Discard",
  });
  if (answer === "Discard") await backend.discardDraft(draft.id).then(() => strike(draft));
}

function RecoveryDialog(): JSX.Element {
  const title = "Recover your unsaved edits?";
  const sound = drafts.value.filter((it) => it.trouble === null).length;
  return (
    <Dialog label={title} class="dialog wide" onCancel={closeDialog}>
      <h2>{title}</h2>
      <div class="dialog-body">
        <p class="muted">Arcwright ended before these were saved. They are kept until you recover or discard them.</p>
        {drafts.value.map((draft) => (
          <Draft key={draft.id} draft={draft} isAlone={sound === 1} />
        ))}
      </div>
      <footer>
        <button type="button" class="button" onClick={closeDialog}>
          Decide Later
        </button>
        {sound > 0 && (
          <button type="button" class="button primary" data-first onClick={recoverAll}>
            {sound === 1 ? "Recover" : "Recover All"}
          </button>
        )}
      </footer>
    </Dialog>
  );
}

function fateOf({ onDisk, damage }: Recoverable): string | null {
  if (damage !== null) return `${damage}. What can be read opens as a new lesson, and the draft is kept.`;
  if (onDisk === "changed")
    return "The file has changed since. After recovering, you can keep either version, or both.";
  if (onDisk === "deleted") return "The file is no longer there.";
  return onDisk === null ? null : onDisk.unreadable;
}

function Draft({ draft, isAlone }: { draft: Recoverable; isAlone: boolean }): JSX.Element {
  const time = new Date(draft.time * 1000).toLocaleString("en", { dateStyle: "medium", timeStyle: "short" });
  const caution = draft.trouble ?? fateOf(draft);
  const isSound = draft.trouble === null;
  return (
    <section class="draft">
      <header>
        <div>
          <strong>{draft.name}</strong>
          {isSound && <small class="muted">{draft.damage ? time : `${time} · ${draft.path ?? "never saved"}`}</small>}
        </div>
        <button type="button" class="button small" onClick={() => discard(draft)}>
          Discard…
        </button>
        {isSound && !isAlone && (
          <button type="button" class="button small" onClick={() => recover(draft)}>
            Recover
          </button>
        )}
      </header>
      {caution !== null && (
        <p class="caution">
          <Message text={sentence(caution)} />
        </p>
      )}
      {isSound && (
        <details open={isAlone || draft.onDisk === "changed"}>
          <summary>Difference</summary>
          <Versions difference={draft.difference} />
        </details>
      )}
    </section>
  );
}
