/** The form of each pass but the skeleton, which has an editor of its own. */

import { LoaderCircle, Play } from "lucide-preact";
import type { JSX } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { asFailure, backend } from "../backend";
import { Segments } from "../controls/controls";
import { CellNumber, Field } from "../controls/Fields";
import type { FailureSpec, OptionalSpec, Pass, Placement, Spec, TroubleshootingSpec, WorkId } from "../protocol";
import { settled } from "../state/actions";
import { reportFailure, sentence, show } from "../state/messages";
import { activeIndex, selectedCells } from "../state/selection";
import { newWorkId } from "../state/tasks";
import { ScaffoldDialog } from "./ScaffoldDialog";
import { SkeletonEditor } from "./SkeletonEditor";

export function openForm(spec: Spec): void {
  show(spec.pass === "skeleton" ? <SkeletonEditor initial={spec} /> : <Form initial={spec} />);
}

/** For the selected cells. */
export async function openBlankForm(pass: Pass, change: Partial<OptionalSpec> = {}): Promise<void> {
  await settled();
  await backend.scaffoldForm(pass, selectedCells()).then((spec) => openForm({ ...spec, ...change }), reportFailure);
}

type Plain = Exclude<Spec, { pass: "skeleton" }>;

const HEADINGS: Record<Plain["pass"], [string, string]> = {
  failure: [
    "Designed failure",
    "The reader runs it, says what they notice, sees the fix, and only then hears its name.",
  ],
  artifact: ["Exports table", "What this lesson adds to the toolkit, and how to import it. Saving keeps it in step."],
  strategy: [
    "Reading strategy",
    "Passes through the lesson, with times worked out from its prose, code and exercises.",
  ],
  troubleshooting: ["Troubleshooting callout", "The exact error and the exact fix, at the cell where it strikes."],
  optional: ["Optional depth", "A tangent that readers may skip. The rest of the lesson must work without it."],
};

function Form({ initial }: { initial: Plain }): JSX.Element {
  const [spec, setSpec] = useState(initial);
  const set = (change: object) => setSpec((old) => ({ ...old, ...change }));
  const [title, purpose] = HEADINGS[spec.pass];
  const confirm = spec.pass !== "optional" ? "Insert" : spec.bonus ? "Split Out" : "Mark";
  return (
    <ScaffoldDialog title={title} purpose={purpose} spec={spec} isEdited={spec !== initial} confirm={confirm}>
      <div class="fields">
        {spec.pass === "failure" && <FailureFields spec={spec} set={set} />}
        {spec.pass === "troubleshooting" && <TroubleshootingFields spec={spec} set={set} />}
        {spec.pass === "optional" && <OptionalFields spec={spec} set={set} />}
        {(spec.pass === "artifact" || spec.pass === "strategy") && <PlacementFields spec={spec} set={set} />}
      </div>
    </ScaffoldDialog>
  );
}

interface FieldsProps<Own> {
  spec: Own;
  set: (change: Partial<Own>) => void;
}

function FailureFields({ spec, set }: FieldsProps<FailureSpec>): JSX.Element {
  const [capture, setCapture] = useState<"running" | { error: string } | null>(null);
  const running = useRef<{ work: WorkId; isStopped: boolean } | null>(null);
  const stop = () => {
    if (!running.current) return;
    running.current.isStopped = true;
    void backend.stopWork(running.current.work);
  };
  // The run must not outlive its form.
  useEffect(() => stop, []);
  const run = async () => {
    const attempt = { work: newWorkId(), isStopped: false };
    running.current = attempt;
    setCapture("running");
    try {
      const { pass: _, ...own } = { pass: null, ...spec };
      const { raises, gives } = await backend.captureFailure(own, attempt.work);
      set({ raises, gives });
      setCapture(null);
    } catch (error) {
      setCapture(attempt.isStopped ? null : { error: asFailure(error).message });
    }
    running.current = null;
  };
  const existing = (label: string, cell: number, change: Partial<FailureSpec>) => (
    <p class="line whole">
      <span>
        <span class="muted">{label}:</span> cell {cell} of the lesson
      </span>
      <button type="button" class="link" onClick={() => set(change)}>
        Write other code
      </button>
    </p>
  );
  return (
    <>
      {spec.run_cell === null ? (
        <Field
          label="The naive code"
          hint="What a newcomer would try first"
          rows={4}
          isCode
          isFirst
          value={spec.code}
          onInput={(code) => set({ code })}
        />
      ) : (
        existing("The naive code", spec.run_cell, { run_cell: null })
      )}
      <Field
        label="It raises"
        hint="KeyError"
        isCode
        isHalf
        value={spec.raises}
        onInput={(raises) => set({ raises, gives: "" })}
      />
      <Field
        label="Or it wrongly gives"
        hint="nan"
        rows={1}
        isCode
        isHalf
        value={spec.gives}
        onInput={(gives) => set({ gives, raises: "" })}
      />
      <p class="line whole">
        <button type="button" class="button small" onClick={capture === "running" ? stop : run}>
          {capture === "running" ? <LoaderCircle size={13} class="spinning" /> : <Play size={13} />}
          {capture === "running" ? "Stop the Run" : "Capture from a Run"}
        </button>
        {capture && capture !== "running" ? (
          <span class="spring error">{sentence(capture.error)}</span>
        ) : (
          <span class="spring muted">Runs the lesson this far on a fresh kernel.</span>
        )}
      </p>
      <Field
        label="Ask the reader"
        hint="A question that does not give the answer away"
        rows={2}
        isFirst
        value={spec.question}
        onInput={(question) => set({ question })}
      />
      {spec.fix_cell === null ? (
        <Field label="The fix" rows={4} isCode value={spec.fix} onInput={(fix) => set({ fix })} />
      ) : (
        existing("The fix", spec.fix_cell, { fix_cell: null })
      )}
      <Field label="The concept’s name" value={spec.name} onInput={(name) => set({ name })} />
      <Field
        label="Why it failed (optional)"
        rows={2}
        value={spec.explanation}
        onInput={(explanation) => set({ explanation })}
      />
      {spec.run_cell === null && (
        <CellNumber label="After cell" value={spec.after} onInput={(after) => set({ after })} />
      )}
    </>
  );
}

function TroubleshootingFields({ spec, set }: FieldsProps<TroubleshootingSpec>): JSX.Element {
  return (
    <>
      <Field label="The exact error" rows={2} isCode isFirst value={spec.error} onInput={(error) => set({ error })} />
      <Field
        label="When (optional)"
        hint="while loading the data"
        value={spec.when}
        onInput={(when) => set({ when })}
      />
      <Field
        label="The exact fix"
        hint="run `pip install …`, and restart the kernel"
        rows={6}
        value={spec.fix}
        onInput={(fix) => set({ fix })}
      />
      <CellNumber label="After cell" value={spec.after} onInput={(after) => set({ after })} />
    </>
  );
}

function OptionalFields({ spec, set }: FieldsProps<OptionalSpec>): JSX.Element {
  return (
    <>
      <div class="whole">
        <Segments
          label="What to do with the cells"
          options={[
            ["mark", "Mark them here"],
            ["bonus", "Split out a bonus notebook"],
          ]}
          value={spec.bonus ? "bonus" : "mark"}
          onChange={(chosen) => set({ bonus: chosen === "bonus" })}
        />
      </div>
      <Field label="Title" isFirst value={spec.title} onInput={(title) => set({ title })} />
      <CellNumber label="From cell" value={spec.from} onInput={(from) => set({ from })} />
      <CellNumber label="To cell" value={spec.to} onInput={(to) => set({ to })} />
      <Field
        label="What a reader who skips it should know (optional)"
        rows={3}
        value={spec.summary}
        onInput={(summary) => set({ summary })}
      />
    </>
  );
}

function PlacementFields({ spec, set }: FieldsProps<Placement>): JSX.Element {
  return (
    <div class="whole">
      <Segments
        label="Where it goes"
        options={[
          ["usual", "In its usual place"],
          ["here", "After the selected cell"],
        ]}
        value={spec.after === null ? "usual" : "here"}
        onChange={(chosen) => set({ after: chosen === "usual" ? null : activeIndex.value + 1 })}
      />
    </div>
  );
}
