import { TriangleAlert } from "lucide-preact";
import type { JSX } from "preact";
import { Message } from "../controls/controls";
import { saveAll } from "../operations/files";
import { status } from "../state/lesson";

/** Stays for as long as there are edits whose recovery draft cannot be written. */
export function NoDraftBar(): JSX.Element | null {
  const trouble = status.value?.draftTrouble;
  if (!trouble) return null;
  return (
    <div class="trouble on-disk no-draft" role="alert">
      <TriangleAlert size={16} class="warning" />
      <div>
        <strong>Unsaved edits would not survive a crash</strong>
        <p>
          <Message text={trouble} />
        </p>
      </div>
      <button type="button" class="button small" onClick={saveAll}>
        Save
      </button>
    </div>
  );
}
