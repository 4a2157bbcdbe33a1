import type { ComponentChildren, JSX } from "preact";
import type { ShownCell as Shown } from "../protocol";
import { Html } from "./controls";

/** A cell that is not in a lesson yet, so its links lead nowhere. */
export function ShownCell({ html, isProse, children }: Shown & { children?: ComponentChildren }): JSX.Element {
  const holdLinks = (event: MouseEvent) =>
    event.target instanceof Element && event.target.closest("a") && event.preventDefault();
  return (
    <div class={isProse ? "shown-cell" : "shown-cell code"} onClickCapture={holdLinks}>
      {children}
      <Html class={isProse ? "prose" : "source shown"} html={html} />
    </div>
  );
}
