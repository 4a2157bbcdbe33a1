/** The skeleton-first form: the grid, the data's path through it, and the code of the row that the author is in. */

import { useComputed } from "@preact/signals";
import { ArrowRightLeft, CircleAlert, CircleCheck, LoaderCircle } from "lucide-preact";
import { Fragment, type JSX } from "preact";
import { useState } from "preact/hooks";
import { backend } from "../backend";
import { IconButton } from "../controls/controls";
import { Field } from "../controls/Fields";
import { useAnswer } from "../controls/useAnswer";
import { request } from "../operations/running";
import type { SkeletonSpec, Stage } from "../protocol";
import { run } from "../state/lesson";
import { sentence } from "../state/messages";
import { ComponentGrid } from "./ComponentGrid";
import { inFlow, isBlank, moved, newRow, type Row, withFlow } from "./components";
import { ScaffoldDialog } from "./ScaffoldDialog";

type SkeletonFields = SkeletonSpec & { rows: Row[] };

function fieldsOf(spec: SkeletonSpec): SkeletonFields {
  const place = (name: string) => (spec.flow.includes(name) ? spec.flow.indexOf(name) : null);
  const rows = spec.components.map((component) => newRow(component, place(component.name)));
  return { ...spec, rows: rows.length > 0 ? rows : [newRow(), newRow(), newRow()] };
}

function specOf({ rows, ...spec }: SkeletonFields): SkeletonSpec {
  const used = rows.filter((row) => !isBlank(row));
  return {
    ...spec,
    flow: inFlow(used).map(({ name }) => name.trim()),
    components: used.map(({ key: _, flow: __, ...component }) => component),
  };
}

export function SkeletonEditor({ initial }: { initial: SkeletonSpec }): JSX.Element {
  const [applied, setApplied] = useState(() => fieldsOf(initial));
  const [fields, setFields] = useState(applied);
  const [current, setCurrent] = useState<number>();
  const set = (change: Partial<SkeletonFields>) => setFields((old) => ({ ...old, ...change }));

  const isVerifying = useComputed(() => run.value.verifying !== null).value;
  const view = useAnswer(backend.scaffolds, isVerifying);
  const own =
    view &&
    "value" in view &&
    view.value.skeletons.find(({ spec }) => applied.existing && spec.after === applied.after);
  const stages = own ? own.stages : null;
  const verify = async () => {
    const written = (await backend.scaffolds()).skeletons.find(({ spec }) => spec.name === fields.name.trim());
    const fresh = written ? fieldsOf(written.spec) : fields;
    setApplied(fresh);
    setFields(fresh);
    await request("verify");
  };

  const row = fields.rows.find(({ key }) => key === current) ?? fields.rows[0];
  const setRow = (change: Partial<Row>) =>
    set({ rows: fields.rows.map((other) => (other === row ? { ...row, ...change } : other)) });
  const confirm = applied.existing ? "Update" : "Generate";
  return (
    <ScaffoldDialog
      title="Skeleton first"
      purpose="The whole system runs on stubs from the start. Each section then fills in one component, and runs it again."
      spec={{ ...specOf(fields), pass: "skeleton" }}
      isEdited={fields !== applied}
      confirm={confirm}
      also={{ label: `${confirm} and Verify`, afterwards: verify }}
    >
      <div class="fields">
        <Field
          label="The system’s name"
          hint="Text pipeline"
          isFirst
          isHalf
          value={fields.name}
          onInput={(name) => set({ name })}
        />
        <Field
          label="A sample input, in Python"
          hint="[1.0, 2.0, 3.0]"
          isCode
          isHalf
          value={fields.sample}
          onInput={(sample) => set({ sample })}
        />
        <Field
          label="The whole system (optional)"
          hint="Each component feeds the next"
          isCode
          isHalf
          value={fields.system}
          onInput={(system) => set({ system })}
        />
      </div>
      <ComponentGrid
        rows={fields.rows}
        stages={stages}
        current={row?.key}
        onChange={(rows) => set({ rows })}
        onEnterRow={setCurrent}
      />
      <div class="line">
        {fields.system.trim() === "" && <Flow rows={fields.rows} onChange={(rows) => set({ rows })} />}
        <Verdict stages={stages} isVerifying={isVerifying} />
      </div>
      {row && (
        <div class="fields row-code">
          {row.stub === "own" && (
            <Field
              label={`The stub of ${row.name || "this component"}`}
              rows={4}
              isCode
              value={row.value}
              onInput={(value) => setRow({ value })}
            />
          )}
          {row.was === null && (
            <Field
              label={`The real code of ${row.name || "this component"} (optional)`}
              hint="Leave it empty to write it in the lesson later"
              rows={4}
              isCode
              value={row.real}
              onInput={(real) => setRow({ real })}
            />
          )}
        </div>
      )}
    </ScaffoldDialog>
  );
}

function Flow({ rows, onChange }: { rows: Row[]; onChange: (rows: Row[]) => void }): JSX.Element | null {
  const order = inFlow(rows).filter(({ name }) => name.trim() !== "");
  if (order.length < 2) return null;
  const swap = (index: number) => onChange(withFlow(rows, [...moved(order, index, index - 1), ...rows]));
  return (
    <p class="flow">
      <span class="muted">Data passes through</span>
      {order.map(({ key, name }, index) => (
        <Fragment key={key}>
          {index > 0 && (
            <IconButton
              icon={ArrowRightLeft}
              label={`Swap ${order[index - 1]?.name} and ${name}`}
              onClick={() => swap(index)}
            />
          )}
          <code>{name}</code>
        </Fragment>
      ))}
    </p>
  );
}

export function Verdict({ stages, isVerifying }: { stages: Stage[] | null; isVerifying: boolean }): JSX.Element | null {
  const trouble = useComputed(() => run.value.trouble).value;
  const fault = stages?.find(({ isFault }) => isFault);
  if (!isVerifying && !stages) return trouble && <span class="stages error">{sentence(trouble.message)}</span>;
  const Icon = isVerifying ? LoaderCircle : fault ? CircleAlert : CircleCheck;
  return (
    <span class={`stages ${isVerifying ? "muted" : fault ? "error" : "good"}`} role="status">
      <Icon size={14} class={isVerifying ? "spinning" : undefined} />
      {isVerifying ? "Verifying…" : fault ? `It breaks at ${fault.name}` : "Every stage runs"}
    </span>
  );
}
