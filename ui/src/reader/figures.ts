/** Plotly figures, animations and diagrams. Their libraries are in the page only if it has one. */

import { addPlayer } from "../outputs/animation";
import { drawDiagram, type Mermaid } from "../outputs/diagram";
import { drawFigure, type Plotly } from "../outputs/plotly";
import { all } from "./dom";

interface Libraries {
  Plotly: Plotly & { Plots: { resize(element: HTMLElement): Promise<unknown> } };
  mermaid: Mermaid;
}

const libraries = window as unknown as Libraries;

/** Draws all that are not drawn yet, so that each page can be printed, and fits those that are in `shown`. */
export async function drawFigures(shown: HTMLElement): Promise<void> {
  all(".animation").forEach(addPlayer);
  const waiting = all(":is(.plotly-figure, .diagram):not(.taken)");
  for (const element of waiting) element.classList.add("taken");
  waiting.sort((a, b) => Number(shown.contains(b)) - Number(shown.contains(a)));
  fit(shown);
  for (const element of waiting) {
    if (element.matches(".diagram")) await drawDiagram(libraries.mermaid, element);
    else await drawFigure(libraries.Plotly, element);
  }
}

/** A figure that was drawn out of sight has a size that was guessed. */
function fit(within: HTMLElement): void {
  for (const figure of all(".js-plotly-plot", within)) {
    if (figure.offsetParent) libraries.Plotly.Plots.resize(figure).catch(() => {});
  }
}
document.addEventListener("toggle", (event) => event.target instanceof HTMLElement && fit(event.target), true);
