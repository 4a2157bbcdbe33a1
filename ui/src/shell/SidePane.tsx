import type { JSX } from "preact";
import { ProblemsPane } from "../panes/Problems";
import { Toolkit } from "../panes/Toolkit";
import { ScaffoldPane } from "../scaffold/ScaffoldPane";
import { type Layout, layout, setLayout } from "../state/layout";

const PANES: [Layout["pane"], string, () => JSX.Element][] = [
  ["problems", "Problems", ProblemsPane],
  ["scaffold", "Scaffold", ScaffoldPane],
  ["toolkit", "Toolkit", Toolkit],
];

export function SidePane(): JSX.Element {
  const Shown = PANES.find(([pane]) => pane === layout.value.pane)?.[2] ?? ProblemsPane;
  return (
    <>
      <div class="bar tabs" role="tablist">
        {PANES.map(([pane, title, Pane]) => (
          <button
            key={pane}
            type="button"
            role="tab"
            aria-selected={Pane === Shown}
            onClick={() => setLayout({ pane })}
          >
            {title}
          </button>
        ))}
      </div>
      <Shown />
    </>
  );
}
