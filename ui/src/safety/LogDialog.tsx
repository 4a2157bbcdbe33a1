/** Help ▸ Show Log. */

import type { JSX } from "preact";
import { useEffect, useRef } from "preact/hooks";
import { backend } from "../backend";
import { FormDialog } from "../controls/Dialog";
import type { LogView } from "../protocol";
import { say, show } from "../state/messages";

function LogDialog({ log }: { log: LogView }): JSX.Element {
  const end = useRef<HTMLParagraphElement>(null);
  // The newest lines are the last.
  useEffect(() => {
    end.current?.scrollIntoView({ block: "end" });
  }, []);
  const copy = async () => {
    await navigator.clipboard.writeText(log.text);
    say("Copied the log");
  };
  return (
    <FormDialog title="Log" confirm="Copy" isWide onSubmit={copy}>
      <p>What went wrong, for a bug report. It holds no text from your lessons, and none of their names.</p>
      <pre class="file-preview">
        {log.text || "Nothing could be written to the log. Check that its folder can be written to."}
      </pre>
      <p class="muted log-path" ref={end}>
        {log.path}
      </p>
    </FormDialog>
  );
}

export async function showLog(): Promise<void> {
  show(<LogDialog log={await backend.readLog()} />);
}
