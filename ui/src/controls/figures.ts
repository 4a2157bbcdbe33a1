/** Brings stored figures to life. Plotly is large, so it loads with the first of its figures. */

import { addPlayer } from "../outputs/animation";
import { drawFigure } from "../outputs/plotly";
import { drawDiagrams } from "./diagrams";

export function drawFigures(within: HTMLElement | null): () => void {
  if (!within) return () => {};
  within.querySelectorAll<HTMLElement>(".animation").forEach(addPlayer);
  void drawDiagrams(within);
  const figures = [...within.querySelectorAll<HTMLElement>(".plotly-figure")];
  if (figures.length === 0) return () => {};
  // The strict bundle evaluates no strings, which the page's content security policy would refuse.
  const drawn = import("plotly.js-strict-dist-min").then(async ({ default: plotly }) => {
    for (const element of figures) await drawFigure(plotly, element);
    return plotly;
  });
  return () => {
    void drawn.then((plotly) => figures.forEach(plotly.purge));
  };
}
