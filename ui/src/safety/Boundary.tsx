/** An exception in the page. The edits are the backend's, so none is lost. */

import type { ComponentChildren, JSX } from "preact";
import { useErrorBoundary } from "preact/hooks";
import { backend } from "../backend";
import { saveAll } from "../operations/files";
import { closeDialog, reportFailure } from "../state/messages";

function log(error: unknown): void {
  const { name, stack } = error instanceof Error ? error : { name: "", stack: "" };
  // A failure here would be reported in its turn, without end.
  backend.logException(name, stack ?? "").catch(() => {});
}

function report(error: unknown): void {
  log(error);
  reportFailure(`An internal error stopped this step; your edits are still here (${error})`);
}

export function reportExceptions(): void {
  // An event with no error is the web view's remark on a resize observer.
  window.addEventListener("error", (event) => event.error && report(event.error));
  window.addEventListener("unhandledrejection", ({ reason }) =>
    (reason instanceof Error ? report : reportFailure)(reason),
  );
}

/** Stands in for a screen that could not be drawn. */
export function ScreenBoundary({ children }: { children: ComponentChildren }): JSX.Element {
  const [error, retry] = useErrorBoundary(log);
  if (!error) return <>{children}</>;
  return (
    <main class="broken">
      <h1>An internal error stopped this view</h1>
      <p>Your edits are still here.</p>
      <p class="muted">{String(error)}</p>
      <p>
        <button type="button" class="button" onClick={saveAll}>
          Save
        </button>{" "}
        <button type="button" class="button primary" onClick={retry}>
          Show It Again
        </button>
      </p>
    </main>
  );
}

/** Closes a dialog that could not be drawn, which would else hold the keys for good. */
export function DialogBoundary({ children }: { children: ComponentChildren }): ComponentChildren {
  const [error, retry] = useErrorBoundary((thrown: unknown) => {
    closeDialog();
    report(thrown);
    setTimeout(() => retry());
  });
  return error ? null : children;
}
