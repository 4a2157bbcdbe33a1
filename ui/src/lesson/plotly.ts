/** Plotly figures, drawn from their JSON. The library is large, so it loads with the first figure. */

export function drawFigures(within: HTMLElement | null): () => void {
  const figures = [...(within?.querySelectorAll<HTMLElement>(".plotly-figure") ?? [])];
  if (figures.length === 0) return () => {};
  // The strict bundle evaluates no strings, which the page's content security policy would refuse.
  const drawn = import("plotly.js-strict-dist-min").then(async ({ default: plotly }) => {
    for (const element of figures) {
      const { data, layout, frames } = JSON.parse(element.dataset.figure ?? "{}");
      if (typeof layout?.height === "number") element.style.minHeight = `${layout.height}px`;
      const config = { responsive: true, displaylogo: false };
      await plotly.newPlot(element, { data, layout, frames, config }).catch((error: unknown) => {
        element.textContent = `This figure could not be drawn: ${error}`;
      });
    }
    return plotly;
  });
  return () => {
    void drawn.then((plotly) => figures.forEach(plotly.purge));
  };
}
