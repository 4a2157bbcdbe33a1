import { computed, signal } from "@preact/signals";
import { Copy, FolderOpen } from "lucide-preact";
import type { JSX } from "preact";
import { backend } from "../backend";
import { Cautions, Html, IconButton, Message, Segments } from "../controls/controls";
import { FormDialog } from "../controls/Dialog";
import { useAnswer } from "../controls/useAnswer";
import { exportAs } from "../operations/exporting";
import type { Freshness, ToolkitScope, Symbol as ToolkitSymbol, ToolkitView } from "../protocol";
import { send } from "../state/actions";
import { openArc } from "../state/arc";
import { keys } from "../state/lesson";
import { count, reportFailure, say, sentence, show } from "../state/messages";
import { goTo } from "../state/selection";

export const chosenScope = signal<ToolkitScope | null>(null);
/** In an arc, the toolkit of one lesson would take the place of the arc's, so it is not what is offered first. */
const toolkitScope = computed(() => chosenScope.value ?? (openArc.value ? "folder" : "lesson"));
/** Counts the changes that the lesson itself does not show: another folder, a tick in another lesson. */
const changes = signal(0);

const SCOPES: [ToolkitScope, string][] = [
  ["lesson", "This lesson"],
  ["folder", "Course folder"],
];

export const FRESHNESS: Record<Freshness, string> = {
  current: "up to date",
  missing: "not exported yet",
  stale: "out of date",
  edited: "edited by hand",
  foreign: "another file has its name",
};

/** A table of thousands of rows would slow typing down, and nobody reads it. */
const LISTED = 300;

async function chooseFolder(): Promise<void> {
  if (await backend.chooseCourseFolder()) changes.value++;
}

async function tick(name: string, ticked: boolean): Promise<void> {
  await send(() => backend.tick(toolkitScope.value, name, ticked)).catch(reportFailure);
  changes.value++;
}

export function Toolkit(): JSX.Element {
  const scope = toolkitScope.value;
  const answer = useAnswer(() => backend.toolkit(scope), `${scope} ${changes.value}`);
  const view = answer && "value" in answer ? answer.value : null;
  return (
    <>
      <div class="pane-body">
        <Segments
          label="Make the toolkit from"
          options={SCOPES}
          value={scope}
          onChange={(chosen) => {
            chosenScope.value = chosen;
          }}
        />
        {scope === "folder" && (
          <p class="line">
            <span class="muted">
              {view ? `${count(view.lessons, "lesson")} in ${view.folder}` : "Choose the course’s folder"}
            </span>
            <IconButton icon={FolderOpen} label="Choose another folder" onClick={chooseFolder} />
          </p>
        )}
        {answer === null && <p class="empty">Reading the code…</p>}
        {answer && "error" in answer && <p class="empty error">{sentence(answer.error)}</p>}
        {view && <Contents view={view} />}
      </div>
      {view && view.symbols.length > 0 && (
        <footer class="pane-foot">
          <p class="line">
            <code>{view.fileName}</code>
            <span class={view.freshness === "stale" ? "warning" : "muted"}>{FRESHNESS[view.freshness]}</span>
          </p>
          <button type="button" class="button" onClick={() => preview(view.fileName)}>
            Preview
          </button>
          <button type="button" class="button primary" onClick={() => exportAs({ toolkit: scope })}>
            Export…
          </button>
        </footer>
      )}
    </>
  );
}

function Contents({ view }: { view: ToolkitView }): JSX.Element {
  const exported = view.symbols.filter((symbol) => symbol.exported);
  const leftOut = view.symbols.filter((symbol) => !symbol.exported);
  const copy = () => navigator.clipboard.writeText(view.importLine).then(() => say("Copied the import line"));
  return (
    <>
      {view.symbols.length === 0 && (
        <p class="empty">
          The toolkit is one Python file with the functions and classes of your lessons, for later lessons to import.
          Define one in a code cell, and it appears here.
        </p>
      )}
      <Cautions messages={view.warnings.slice(0, LISTED)} />
      <Symbols title="Exports" symbols={exported} view={view} />
      <Symbols title="Left out" symbols={leftOut} view={view} />
      {exported.length > 0 && (
        <section>
          <div class="line">
            <h3 class="caption">Import line</h3>
            <IconButton icon={Copy} label="Copy the import line" onClick={copy} />
          </div>
          <pre class="import-line">{view.importLine}</pre>
        </section>
      )}
    </>
  );
}

function Symbols({
  title,
  symbols,
  view,
}: {
  title: string;
  symbols: ToolkitSymbol[];
  view: ToolkitView;
}): JSX.Element | null {
  if (symbols.length === 0) return null;
  return (
    <table class="symbols">
      <caption class="caption">
        {title} <span class="size">{symbols.length}</span>
      </caption>
      <tbody>
        {symbols.slice(0, LISTED).map(({ name, module, cell, summary, reason, exported, marked }) => {
          const key = module === view.openModule ? keys.peek()[cell - 1] : undefined;
          return (
            <tr key={name}>
              <td>
                <input
                  type="checkbox"
                  aria-label={`Export ${name}`}
                  title={marked ? "A mark in its cell exports it" : undefined}
                  checked={exported}
                  disabled={marked}
                  onChange={() => tick(name, !exported)}
                />
              </td>
              <td>
                <div class="line">
                  <button
                    type="button"
                    class="symbol"
                    disabled={key === undefined}
                    onClick={() => key !== undefined && goTo(key, true)}
                  >
                    {name}
                  </button>
                  <span class="module" title={`${module}, cell ${cell}`}>
                    {module.replace(/\.ipynb$/, "")}
                  </span>
                </div>
                <div class="muted">{reason ? <Message text={sentence(reason)} /> : summary}</div>
              </td>
            </tr>
          );
        })}
        {symbols.length > LISTED && (
          <tr>
            <td />
            <td class="muted">and {symbols.length - LISTED} more</td>
          </tr>
        )}
      </tbody>
    </table>
  );
}

async function preview(fileName: string): Promise<void> {
  const html = await backend.toolkitPreview(toolkitScope.value);
  show(
    <FormDialog title={fileName} isWide>
      <Html class="file-preview" html={html} />
    </FormDialog>,
  );
}
