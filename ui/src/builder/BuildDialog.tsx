/** Build from Outline: the lesson that a source would give, redrawn whenever the source is saved. */

import type { JSX } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { asFailure, backend } from "../backend";
import { Cautions, Message } from "../controls/controls";
import { Dialog } from "../controls/Dialog";
import { ShownCell } from "../controls/ShownCell";
import { sendFromDialog } from "../operations/forms";
import type { BuildChange, BuildPreview, SourceKind } from "../protocol";
import { settled } from "../state/actions";
import { showsCourse } from "../state/lesson";
import { closeDialog, sentence, show } from "../state/messages";

const POLL_MILLISECONDS = 500;
const KINDS: Record<SourceKind, string> = { outline: "Outline", spec: "Chapter spec", draft: "Draft" };
const CHANGES: Record<BuildChange, string> = { new: "New", updated: "Updated", kept: "Yours is kept", same: "" };

export async function buildFromOutline(): Promise<void> {
  await settled();
  const source = await backend.chooseBuildSource();
  if (source) show(<BuildDialog chosen={source} />);
}

/** The last good preview stays while the source is broken, as it often is halfway through an edit. */
function usePreview(source: string, target: string | null): [BuildPreview | null, string | null] {
  const [preview, setPreview] = useState<BuildPreview | null>(null);
  const [problem, setProblem] = useState<string | null>(null);
  useEffect(() => {
    let [isWanted, timer] = [true, 0];
    const look = async (seen: string | null) => {
      const answer = await backend.previewBuild(source, target, seen).catch((error) => asFailure(error).message);
      if (!isWanted) return;
      const isBroken = typeof answer === "string";
      setProblem(isBroken ? answer : null);
      if (answer && !isBroken) setPreview(answer);
      timer = window.setTimeout(() => look(isBroken ? null : (answer?.digest ?? seen)), POLL_MILLISECONDS);
    };
    setPreview(null);
    void look(null);
    return () => {
      isWanted = false;
      clearTimeout(timer);
    };
  }, [source, target]);
  return [preview, problem];
}

function PathRow({ label, path, onChoose }: { label: string; path: string; onChoose: () => void }): JSX.Element {
  return (
    <>
      <span class="muted">{label}</span>
      <span class="build-path" title={path}>
        {path.replace(/^.*[/\\]/, "")}
      </span>
      <button type="button" class="button small" aria-label={`Change the ${label.toLowerCase()}`} onClick={onChoose}>
        Change…
      </button>
    </>
  );
}

function BuildDialog({ chosen }: { chosen: string }): JSX.Element {
  const [source, setSource] = useState(chosen);
  const [target, setTarget] = useState<string | null>(null);
  const [preview, problem] = usePreview(source, target);
  const [refusal, setRefusal] = useState<string | null>(null);
  const page = useRef<HTMLElement>(null);
  const confirm = useRef<HTMLButtonElement>(null);
  useEffect(() => {
    setRefusal(null);
    // The page holds the focus only until there is something to build.
    if (document.activeElement === page.current) confirm.current?.focus();
    page.current?.querySelector(".build-change")?.scrollIntoView({ block: "center" });
  }, [preview]);

  const notebook = preview?.summary.path ?? target;
  const chooseSource = async () => {
    const path = await backend.chooseBuildSource();
    if (!path) return;
    setSource(path);
    setTarget(null);
  };
  const chooseTarget = async () =>
    setTarget((await backend.chooseBuildTarget(notebook ?? source.replace(/\.\w+$/, ".ipynb"))) ?? target);
  const build = async () => {
    if (await sendFromDialog(() => backend.buildFromSource(source, target), setRefusal)) showsCourse.value = false;
  };
  const fault = problem ?? refusal;
  return (
    <Dialog label="Build from outline" class="dialog build-form" onCancel={closeDialog}>
      <h2>Build from outline</h2>
      <p>Keep this open while you edit the source: the preview follows each save.</p>
      <div class="build-paths">
        <PathRow label={preview ? KINDS[preview.summary.kind] : "Source"} path={source} onChoose={chooseSource} />
        <PathRow label="Notebook" path={notebook ?? "Beside the source"} onChoose={chooseTarget} />
      </div>
      {fault && (
        <p class="build-fault" role="alert">
          <Message text={fault} />
        </p>
      )}
      <Cautions messages={preview?.summary.warnings.map(sentence) ?? []} />
      <section
        ref={page}
        class={fault ? "build-preview stale" : "build-preview"}
        aria-label="Preview"
        tabIndex={-1}
        data-first
        data-pages
      >
        {preview?.cells.map(({ shown, change }, index) => (
          <ShownCell key={index} {...shown}>
            {preview.isRebuild && change !== "same" && <span class="build-change">{CHANGES[change]}</span>}
          </ShownCell>
        )) ?? <p class="muted">{fault ? "Correct the source, or change the notebook." : "Reading the source…"}</p>}
      </section>
      <footer>
        <span class="spring muted" role="status">
          {preview?.inWords}
        </span>
        <button type="button" class="button" onClick={closeDialog}>
          Cancel
        </button>
        <button
          ref={confirm}
          type="button"
          class="button primary"
          disabled={!preview || problem !== null}
          onClick={build}
        >
          {preview?.isRebuild ? "Update and Open" : "Build and Open"}
        </button>
      </footer>
    </Dialog>
  );
}
