/** A line for each symbol, from the module that defines it to those that use it. */

import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { switchTo } from "../operations/files";
import type { LessonView, SymbolPath } from "../protocol";
import { count } from "../state/messages";

/** More rows than this are not a picture any more. The filter finds the rest. */
const DRAWN = 250;

export function SymbolMap({ symbols, modules }: { symbols: SymbolPath[]; modules: LessonView[] }): JSX.Element {
  const [filter, setFilter] = useState("");
  const isShared = ({ definedIn, usedIn }: SymbolPath) => definedIn.length + usedIn.length > 1;
  const matching = symbols.filter(({ name }) => name.toLowerCase().includes(filter.toLowerCase()));
  const drawn = [...matching.filter(isShared), ...matching.filter((it) => !isShared(it))].slice(0, DRAWN);
  if (symbols.length === 0) return <p class="empty">No module defines a function or a class yet.</p>;
  return (
    <>
      <div class="line legend">
        <input
          class="field"
          aria-label="Filter"
          placeholder="Filter by name"
          value={filter}
          onInput={(event) => setFilter(event.currentTarget.value)}
        />
        <span class="spring" />
        <i class="mark defines" /> defines <i class="mark uses" /> uses <i class="mark early" /> uses it too early
      </div>
      <table class="symbol-map">
        <thead>
          <tr>
            <td />
            {modules.map(({ path, name }) => (
              <th key={path} title={name}>
                <button type="button" onClick={() => switchTo(path)}>
                  <span>{name.replace(/^.*[/\\]|\.ipynb$/g, "")}</span>
                </button>
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {drawn.map(({ name, definedIn, usedIn }) => {
            const [first, last] = [Math.min(...definedIn, ...usedIn), Math.max(...definedIn, ...usedIn)];
            return (
              <tr key={name}>
                <th>
                  <code>{name}</code>
                </th>
                {modules.map((module, place) => {
                  const use = place < Math.min(...definedIn) ? "early" : "uses";
                  const mark = definedIn.includes(place) ? "defines" : usedIn.includes(place) && use;
                  const label = `${module.name} ${mark === "defines" ? "defines" : "uses"} ${name}`;
                  const line = `${place > first && place <= last ? "from" : ""} ${place >= first && place < last ? "on" : ""}`;
                  return (
                    <td key={module.path} class={line}>
                      {mark && <i class={`mark ${mark}`} role="img" aria-label={label} title={label} />}
                    </td>
                  );
                })}
              </tr>
            );
          })}
        </tbody>
      </table>
      {matching.length > DRAWN && <p class="muted">And {count(matching.length - DRAWN, "more symbol")}.</p>}
    </>
  );
}
