/** View ▸ Preview as Reader, and Export ▸ HTML. */

import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { backend } from "../backend";
import { Cards } from "../controls/Cards";
import type { Command } from "../controls/command";
import { FormDialog } from "../controls/Dialog";
import { exportAs, runExport } from "../operations/exporting";
import type { HtmlOptions, ReaderMode } from "../protocol";
import { settled } from "../state/actions";
import { isOpen, status } from "../state/lesson";
import { ask, reportFailure, say, show } from "../state/messages";

const MODES: [ReaderMode, string, string][] = [
  ["basic", "Basic", "One page to scroll through"],
  ["paged", "Paged", "A cover, then a cell at a time"],
  ["autorun", "Autorun", "JavaScript cells run by themselves"],
  ["notebook", "Notebook", "Paged, with autorun, cards and the manual"],
  ["manual", "Paged with manual", "The README beside the lesson is its manual"],
];
const SCOPES: ["lesson" | "course", string, string][] = [
  ["lesson", "This lesson", "One file that works offline"],
  ["course", "The course", "A site with an index and the toolkit, under dist/"],
];

let lastOptions: HtmlOptions = { mode: "basic", isForStudents: false, outsideImages: "leftOut" };

function HtmlDialog(): JSX.Element {
  const [options, setOptions] = useState(lastOptions);
  const [scope, setScope] = useState<"lesson" | "course">("lesson");
  const allowsOutside = options.outsideImages === "allowed";
  const submit = () => {
    // The next export may be of a course from someone else.
    lastOptions = { ...options, outsideImages: "leftOut" };
    if (scope === "lesson") return exportAs({ html: options });
    return runExport("Writing the site…", (work) => backend.exportSite(options, work));
  };
  return (
    <FormDialog title="Export HTML" confirm={scope === "course" ? "Export" : "Export…"} isWide onSubmit={submit}>
      <Cards label="What" options={SCOPES} value={scope} onChange={setScope} />
      <Cards label="Mode" options={MODES} value={options.mode} onChange={(mode) => setOptions({ ...options, mode })} />
      <p>
        <label class="tick">
          <input
            type="checkbox"
            checked={options.isForStudents}
            onChange={() => setOptions({ ...options, isForStudents: !options.isForStudents })}
          />{" "}
          The student version, without solutions and outputs
        </label>
      </p>
      <p>
        <label class="tick">
          <input
            type="checkbox"
            checked={allowsOutside}
            onChange={() => setOptions({ ...options, outsideImages: allowsOutside ? "leftOut" : "allowed" })}
          />{" "}
          Images from outside the course, if you trust where the lessons came from
        </label>
      </p>
    </FormDialog>
  );
}

export function exportHtml(): void {
  show(<HtmlDialog />);
}

/** Gives `false` if the author cancels. */
async function askAboutScripts(isAllowed: boolean): Promise<boolean> {
  const answer = await ask({
    title: `Run the scripts of ${status.value?.name} in the preview?`,
    message:
      "Its JavaScript cells can reach the web, but not your files or Arcwright. " +
      "Allow them if you trust where the notebook came from. " +
      `You are asked again if another program changes them.${isAllowed ? " They are allowed now." : ""}`,
    answers: ["Allow Scripts", "Keep Scripts Off"],
  });
  const allows = answer === "Allow Scripts";
  if (answer && allows !== isAllowed) await backend.allowScripts(allows);
  return answer !== null;
}

async function preview(): Promise<void> {
  await settled();
  if ((await backend.scripts()) !== "blocked" || (await askAboutScripts(false))) await backend.openPreview();
}

async function chooseScripts(): Promise<void> {
  await settled();
  const scripts = await backend.scripts();
  if (scripts === "none") say("This lesson has no JavaScript cells");
  else await askAboutScripts(scripts === "allowed");
}

export const previewCommands: Command[] = [
  {
    id: "preview",
    title: "Preview as Reader",
    shortcut: "Mod+Shift+R",
    enabled: () => isOpen.value,
    run: () => preview().catch(reportFailure),
  },
  {
    id: "previewScripts",
    title: "Scripts in the Preview…",
    enabled: () => isOpen.value,
    run: () => chooseScripts().catch(reportFailure),
  },
];
