/** A Plotly figure, drawn from its JSON. */

export interface Plotly {
  newPlot(element: HTMLElement, figure: object): Promise<unknown>;
}

export async function drawFigure(plotly: Plotly, element: HTMLElement): Promise<void> {
  const { data, layout, frames } = JSON.parse(element.dataset.figure ?? "{}") ?? {};
  if (typeof layout?.height === "number") element.style.minHeight = `${layout.height}px`;
  try {
    await plotly.newPlot(element, { data, layout, frames, config: { responsive: true, displaylogo: false } });
  } catch (error) {
    element.textContent = `This figure could not be drawn: ${error}`;
  }
}
