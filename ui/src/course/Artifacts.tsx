/** What can be made from a course's lessons, and how each file stands against them. */

import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { asFailure, backend } from "../backend";
import { runExport } from "../operations/exporting";
import { FRESHNESS } from "../panes/Toolkit";
import type { ArtifactKind, Exported, ModuleKind } from "../protocol";
import { status } from "../state/lesson";
import { sentence } from "../state/messages";
import { exportCourse } from "./HandoutDialog";

const KINDS: [ArtifactKind, string, string][] = [
  ["toolkit", "Toolkit", "One Python file for each arc, with the functions and classes that its lessons build."],
  ["previous", "Previous modules", "The code of all earlier modules, beside a lesson, for that lesson to import."],
  ["course", "The course for students", "One folder with every student copy, and the data and code that they need."],
  ["student", "Student copy", "One lesson without its solutions, hidden tests and outputs."],
  ["summary", "Summary script", "One module’s working code as a Python script."],
  ["distilled", "Distilled notebook", "One module’s working code as a notebook, without the prose."],
  ["html", "Web pages", "Lessons and sites from Export ▸ HTML. Each is made again in the mode that it has."],
];

/** Of the open lesson. */
export function exportModule(kind: ModuleKind): Promise<void> {
  return runExport("Exporting…", (work) => backend.exportModule(kind, work));
}

export function Artifacts({ artifacts }: { artifacts: Exported[] }): JSX.Element {
  return (
    <>
      {KINDS.map(([kind, title, purpose]) => (
        <section key={kind} class="artifact-kind" aria-label={title}>
          <div class="line">
            <div>
              <h2>{title}</h2>
              <p class="muted">{purpose}</p>
            </div>
            {kind !== "toolkit" && kind !== "course" && kind !== "html" && (
              <button type="button" class="button small" title={status.value?.name} onClick={() => exportModule(kind)}>
                Make for the Open Lesson
              </button>
            )}
          </div>
          <ul class="course-list">
            {artifacts
              .filter((artifact) => artifact.kind === kind)
              .map((artifact) => (
                <Artifact key={`${artifact.path} ${artifact.freshness}`} {...artifact} />
              ))}
          </ul>
        </section>
      ))}
    </>
  );
}

function Artifact({ path, name, kind, freshness }: Exported): JSX.Element {
  const [[proof, colour], setProof] = useState(["", ""]);
  const prove = () => {
    setProof(["Importing…", "muted"]);
    backend.tryImport(path).then(
      () => setProof(["It imports in a fresh Python", "good"]),
      (error) => setProof([sentence(asFailure(error).message), "error"]),
    );
  };
  const write = () =>
    kind === "course" ? exportCourse() : runExport("Exporting…", (work) => backend.exportAgain(path, work));
  const verb = freshness === "missing" ? "Export" : freshness === "stale" ? "Export Again" : "Replace";
  const asksFirst = kind === "course" || verb === "Replace";
  return (
    <li>
      <code>{name}</code>
      <span class={`badge ${freshness === "current" ? "good" : freshness === "missing" ? "" : "warning"}`}>
        {freshness === "foreign" ? "kept by hand" : FRESHNESS[freshness]}
      </span>
      <span class={`spring ${colour}`}>{proof}</span>
      {name.endsWith(".py") && freshness !== "missing" && (
        <button type="button" class="button small" title="Import it in a fresh Python" onClick={prove}>
          Try Import
        </button>
      )}
      {freshness !== "current" && (
        <button type="button" class="button small" onClick={write}>
          {asksFirst ? `${verb}…` : verb}
        </button>
      )}
    </li>
  );
}
