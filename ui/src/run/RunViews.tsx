/** What shows that code is running: in a cell, in the status bar, and over the lesson. */

import { useComputed } from "@preact/signals";
import { LoaderCircle, Play, TriangleAlert, X } from "lucide-preact";
import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { IconButton, keepFocus, Message } from "../controls/controls";
import { Dialog } from "../controls/Dialog";
import { focusLesson } from "../controls/focus";
import { chooseKernel, offerSetup, request, runCells } from "../operations/running";
import type { CellKey, CellRow, KernelState } from "../protocol";
import { queued, run, status } from "../state/lesson";
import { sentence } from "../state/messages";

const STATES: Record<KernelState, string> = {
  off: "not started",
  starting: "starting",
  idle: "idle",
  busy: "busy",
  dead: "dead",
};

export function KernelStatus(): JSX.Element {
  const { state, kernel } = run.value;
  return (
    <button type="button" class={`kernel ${state}`} title="Choose the kernel" onClick={chooseKernel}>
      {kernel ?? sentence(status.value?.language ?? "")} · {STATES[state]}
    </button>
  );
}

/** The execution count, which turns into a Run button under the pointer. */
export function RunButton({ row }: { row: CellRow }): JSX.Element {
  const phase = useComputed(() =>
    run.value.running === row.key ? "running" : queued.value.has(row.key) ? "queued" : "",
  ).value;
  return (
    <button
      type="button"
      class={`count ${phase}`}
      tabIndex={-1}
      aria-label={phase ? "Interrupt" : "Run the cell"}
      title={phase ? "Interrupt" : "Run (Shift+Enter)"}
      onMouseDown={keepFocus}
      onClick={() => (phase ? request("interrupt") : runCells([row.key]))}
    >
      {phase === "running" ? (
        <LoaderCircle size={14} class="spinning" />
      ) : (
        <span>[{phase ? "*" : (row.count ?? " ")}]</span>
      )}
      {!phase && <Play size={13} />}
    </button>
  );
}

export function InputPrompt({ cell }: { cell: CellKey }): JSX.Element | null {
  const field = useRef<HTMLInputElement>(null);
  const prompt = useComputed(() => (run.value.running === cell ? run.value.prompt : null)).value;
  useLayoutEffect(() => field.current?.focus(), [prompt !== null]);
  if (!prompt) return null;
  const submit = (event: Event) => {
    event.preventDefault();
    void request({ answer: field.current?.value ?? "" });
    focusLesson();
  };
  return (
    <form class="input-prompt" onSubmit={submit}>
      <label>
        <code>{prompt.text}</code>
        <input
          ref={field}
          class="field"
          {...(prompt.isPassword ? { type: "password" } : { type: "text" })}
          placeholder="Type the answer, and press Enter"
        />
      </label>
    </form>
  );
}

export function TroubleBar(): JSX.Element | null {
  const trouble = run.value.trouble;
  if (!trouble) return null;
  const then = (next: () => unknown) => () => request("acknowledge").then(next);
  return (
    <div class="trouble" role="alert">
      <TriangleAlert size={16} class="warning" />
      <div>
        <strong>{trouble.title}</strong>
        <p>
          <Message text={sentence(trouble.message)} />
        </p>
        {trouble.needsSetup && (
          <button type="button" class="button small primary" onClick={then(offerSetup)}>
            Set Up Python…
          </button>
        )}{" "}
        <button type="button" class="button small" onClick={then(chooseKernel)}>
          Choose a Kernel…
        </button>
      </div>
      <IconButton icon={X} label="Dismiss" onClick={then(focusLesson)} />
    </div>
  );
}

export function SetupDialog(): JSX.Element | null {
  const log = useRef<HTMLPreElement>(null);
  const setup = run.value.setup;
  useLayoutEffect(() => log.current?.scrollTo({ top: log.current.scrollHeight }));
  if (!setup) return null;
  const title = !setup.isDone
    ? "Setting up Python…"
    : setup.failure
      ? `Python was not set up: ${setup.failure}`
      : "Python is ready";
  const close = () => request(setup.isDone ? "acknowledge" : "interrupt");
  return (
    <Dialog label="Setting up Python" class="dialog wide" onCancel={close}>
      <h2>{title}</h2>
      <pre class="file-preview log" ref={log}>
        {setup.log.join("\n")}
      </pre>
      <footer>
        <button type="button" class={setup.isDone ? "button primary" : "button"} data-first onClick={close}>
          {setup.isDone ? "Close" : "Stop"}
        </button>
      </footer>
    </Dialog>
  );
}
