import {
  FilePlus2,
  FileText,
  FolderOpen,
  GraduationCap,
  Hammer,
  LayoutTemplate,
  type LucideIcon,
  Route,
} from "lucide-preact";
import type { JSX } from "preact";
import icon from "../../../icons/icon.svg";
import { commandWithId, run } from "../commands/table";
import { keyLabel } from "../controls/keyNames";
import { openPath } from "../operations/files";
import { recent } from "../state/lesson";

const WAYS_IN: [string, LucideIcon, string, string][] = [
  ["example", GraduationCap, "Try the example course", "Your own copy of four lessons"],
  ["open", FileText, "Open a lesson", "Any Jupyter notebook"],
  ["new", FilePlus2, "New lesson", "Start from a blank page"],
  ["newFromTemplate", LayoutTemplate, "New from template", "A lesson or a guide to fill in"],
  ["openFolder", FolderOpen, "Open a course", "A folder of lessons"],
  ["plan", Route, "Plan a course", "From an idea to chapters"],
  ["build", Hammer, "Build from outline", "Turn your notes into a lesson"],
];

export function StartScreen(): JSX.Element {
  return (
    <main class="start">
      <header>
        <img src={icon} alt="" width={64} height={64} />
        <div>
          <h1>Arcwright</h1>
          <p>Write courses as Jupyter notebooks.</p>
        </div>
      </header>
      <div class="ways-in">
        {WAYS_IN.map(([id, Icon, title, detail]) => (
          <button key={id} type="button" onClick={() => run(id)}>
            <Icon size={20} />
            <strong>{title}</strong>
            <span>{detail}</span>
            {commandWithId(id).shortcut && <kbd>{keyLabel(commandWithId(id))}</kbd>}
          </button>
        ))}
      </div>
      {recent.value.length > 0 && (
        <section class="recent">
          <h2 class="caption">Recent</h2>
          {recent.value.slice(0, 6).map(({ path, name, folder }) => (
            <button key={path} type="button" title={path} onClick={() => openPath(path)}>
              <strong>{name}</strong>
              <span>{folder}</span>
            </button>
          ))}
        </section>
      )}
      <p class="muted">You can also drop a notebook on this window. Opening one runs none of its code.</p>
    </main>
  );
}
