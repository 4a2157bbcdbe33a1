/** The frame of every scaffold form: the fields, and beside them what the lesson would gain. */

import type { ComponentChildren, JSX } from "preact";
import { useState } from "preact/hooks";
import { backend } from "../backend";
import { Cautions, Message } from "../controls/controls";
import { Dialog } from "../controls/Dialog";
import { DifferenceView } from "../controls/DifferenceView";
import { useAnswer } from "../controls/useAnswer";
import { sendFromDialog } from "../operations/forms";
import type { Spec } from "../protocol";
import { ask, closeDialog, sentence } from "../state/messages";

interface Props {
  title: string;
  purpose: string;
  spec: Spec;
  /** It holds words of the author's that closing would lose. */
  isEdited: boolean;
  confirm: string;
  /** A second button, which applies the scaffold and then does this instead of closing. */
  also?: { label: string; afterwards: () => Promise<void> };
  children: ComponentChildren;
}

export function ScaffoldDialog({ title, purpose, spec, isEdited, confirm, also, children }: Props): JSX.Element {
  const subject = JSON.stringify(spec);
  const preview = useAnswer(() => backend.previewScaffold(spec), subject);
  const [refusal, setRefusal] = useState({ subject: "", message: "" });
  const problem = refusal.subject === subject ? refusal.message : preview && "error" in preview ? preview.error : null;
  const refuse = (message: string) => setRefusal({ subject, message });
  const apply = (afterwards?: () => unknown) =>
    sendFromDialog(() => backend.act({ type: "scaffold", spec }), refuse, afterwards);
  const cancel = async () => {
    const question = { title: "Discard what you entered?", message: "It is not in the lesson yet." };
    if (
      !isEdited ||
      (await ask({ ...question, answers: ["Discard", "Keep Editing"], dangerous: "Discard" })) === "Discard"
    ) {
      closeDialog();
    }
  };
  const shown = preview && "value" in preview ? preview.value : null;
  return (
    <Dialog label={title} class={`dialog scaffold-form ${spec.pass}`} onCancel={cancel}>
      <h2>{title}</h2>
      <p>{purpose}</p>
      <div class="scaffold-body">
        <div class="scaffold-fields">{children}</div>
        <section class="scaffold-preview" aria-label="Preview" data-pages>
          <Cautions messages={shown?.remarks.map(sentence) ?? []} />
          {shown ? (
            <DifferenceView difference={shown.difference} />
          ) : (
            <p class="muted">The new cells will show here.</p>
          )}
        </section>
      </div>
      <footer>
        <span class="spring muted lacking" role="status">
          {problem && <Message text={sentence(problem)} />}
        </span>
        <button type="button" class="button" onClick={cancel}>
          {isEdited || !also ? "Cancel" : "Close"}
        </button>
        {also && (
          <button type="button" class="button" disabled={!shown} onClick={() => apply(also.afterwards)}>
            {also.label}
          </button>
        )}
        <button type="button" class="button primary" disabled={!shown} onClick={() => apply()}>
          {confirm}
        </button>
      </footer>
    </Dialog>
  );
}
