import { TriangleAlert } from "lucide-preact";
import type { JSX } from "preact";
import { Message } from "../controls/controls";
import { compareWithFile, save } from "../operations/files";
import { status } from "../state/lesson";

/** Says what another program did to the file. It is no dialog, so that it cannot take keys that were meant for a cell. */
export function OnDiskBar(): JSX.Element | null {
  const onDisk = status.value?.onDisk;
  if (!onDisk) return null;
  const [title, message] =
    onDisk === "deleted"
      ? ["This lesson’s file was deleted or moved", "The lesson is still open here, and saving writes the file again."]
      : onDisk === "changed"
        ? [
            "Another program changed this lesson’s file",
            "Your edits are still here. You can keep either version, or both.",
          ]
        : ["This lesson’s file can no longer be read", onDisk.unreadable];
  return (
    <div class="trouble on-disk" role="alert">
      <TriangleAlert size={16} class="warning" />
      <div>
        <strong>{title}</strong>
        <p>
          <Message text={message} />
        </p>
      </div>
      <button type="button" class="button small" onClick={onDisk === "deleted" ? save : compareWithFile}>
        {onDisk === "deleted" ? "Save" : onDisk === "changed" ? "Compare…" : "Choose…"}
      </button>
    </div>
  );
}
