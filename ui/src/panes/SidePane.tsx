import type { JSX } from "preact";
import { Toolkit } from "./Toolkit";

export function SidePane(): JSX.Element {
  return (
    <>
      <header class="bar">
        <h2 class="caption">Toolkit</h2>
      </header>
      <Toolkit />
    </>
  );
}
