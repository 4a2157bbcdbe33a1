import type { JSX } from "preact";
import type { Difference } from "../protocol";
import { count } from "../state/messages";
import { ShownCell } from "./ShownCell";

/** What a change would do, cell by cell. */
export function DifferenceView({ difference }: { difference: Difference }): JSX.Element {
  return (
    <div class="difference">
      {difference.cells.map(({ title, lines, shown }) => (
        <section key={title}>
          <h3 class="caption">{title}</h3>
          {shown ? (
            <ShownCell {...shown} />
          ) : (
            <pre>
              {lines.map(([change, text], index) => (
                <div key={index} class={change}>
                  {text}
                </div>
              ))}
            </pre>
          )}
        </section>
      ))}
      {difference.more > 0 && <p class="muted">And {count(difference.more, "more cell")}.</p>}
      {difference.cells.length === 0 && <p class="muted">Nothing would change.</p>}
    </div>
  );
}
