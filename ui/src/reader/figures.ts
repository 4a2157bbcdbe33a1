/** Plotly figures, animations and diagrams. Their libraries are in the page only if it has one. */

import { addPlayer } from "../outputs/animation";
import { drawFigure, type Plotly } from "../outputs/plotly";
import { all, make } from "./dom";

interface Libraries {
  Plotly: Plotly & { Plots: { resize(element: HTMLElement): Promise<unknown> } };
  mermaid: { initialize(settings: object): void; render(id: string, text: string): Promise<{ svg: string }> };
}

const libraries = window as unknown as Libraries;
let diagrams = 0;

/** Draws all that are not drawn yet, so that each page can be printed, and fits those that are in `shown`. */
export async function drawFigures(shown: HTMLElement): Promise<void> {
  all(".animation").forEach(addPlayer);
  const waiting = all(":is(.plotly-figure, .diagram):not(.taken)");
  for (const element of waiting) element.classList.add("taken");
  waiting.sort((a, b) => Number(shown.contains(b)) - Number(shown.contains(a)));
  fit(shown);
  for (const element of waiting) {
    await (element.matches(".diagram") ? drawDiagram(element) : drawFigure(libraries.Plotly, element));
  }
}

/** A figure that was drawn out of sight has a size that was guessed. */
function fit(within: HTMLElement): void {
  for (const figure of all(".js-plotly-plot", within)) {
    if (figure.offsetParent) libraries.Plotly.Plots.resize(figure).catch(() => {});
  }
}
document.addEventListener("toggle", (event) => event.target instanceof HTMLElement && fit(event.target), true);

async function drawDiagram(element: HTMLElement): Promise<void> {
  // In "strict", labels are sanitised and a diagram can bind no script.
  const settings = { startOnLoad: false, securityLevel: "strict", suppressErrorRendering: true, theme: "neutral" };
  libraries.mermaid.initialize(settings);
  try {
    element.innerHTML = (await libraries.mermaid.render(`diagram_${++diagrams}`, element.textContent ?? "")).svg;
    element.classList.add("drawn");
  } catch (error) {
    const reason = `${error instanceof Error ? error.message : error}`.split("\n")[0];
    element.append(make("p", "output-note", `This diagram could not be drawn: ${reason}`));
  }
}
