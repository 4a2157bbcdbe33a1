/** The author's version beside the file's, and the choice between them. */

import type { JSX } from "preact";
import type { Comparison, Difference, Keep } from "../protocol";
import { closeDialog, sentence, show } from "../state/messages";
import { Message } from "./controls";
import { Dialog } from "./Dialog";
import { DifferenceView } from "./DifferenceView";

/** Gives `null` if the author puts the choice off. */
export function chooseVersion(name: string, comparison: Comparison): Promise<Keep | null> {
  return new Promise((resolve) => {
    const choose = (keep: Keep | null) => {
      closeDialog();
      resolve(keep);
    };
    show(<CompareDialog key={comparison.seen} name={name} comparison={comparison} choose={choose} />);
  });
}

interface Props {
  name: string;
  comparison: Comparison;
  choose: (keep: Keep | null) => void;
}

function CompareDialog({ name, comparison: { difference, trouble }, choose }: Props): JSX.Element {
  const title = `${name} was changed by another program`;
  const hasDifference = trouble === null || difference.cells.length > 0;
  return (
    <Dialog label={title} class={hasDifference ? "dialog wide" : "dialog"} onCancel={() => choose(null)}>
      <h2>{title}</h2>
      <div class="dialog-body">
        {trouble !== null && (
          <p>
            <Message text={sentence(trouble)} />
          </p>
        )}
        <p class="muted">Keep Both leaves the file as it is, and saves your version beside it.</p>
        {hasDifference && <Versions difference={difference} />}
      </div>
      <footer class="choices">
        <button type="button" class="button" onClick={() => choose(null)}>
          Decide Later
        </button>
        {trouble === null && (
          <button type="button" class="button" onClick={() => choose("theirs")}>
            Use the File’s Version
          </button>
        )}
        <button type="button" class="button" onClick={() => choose("mine")}>
          Replace It with Mine
        </button>
        <button type="button" class="button primary" data-first onClick={() => choose("both")}>
          Keep Both
        </button>
      </footer>
    </Dialog>
  );
}

/** A difference that leads from the file to the author's version. */
export function Versions({ difference }: { difference: Difference }): JSX.Element {
  if (difference.cells.length === 0) return <p class="muted">The two differ only in the layout of the file.</p>;
  return (
    <>
      <p class="versions-key">
        <span class="theirs">− only in the file</span>
        <span class="mine">+ only in your version</span>
      </p>
      <DifferenceView difference={difference} />
    </>
  );
}
