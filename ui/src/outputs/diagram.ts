/** A Mermaid fence, drawn. One that cannot be keeps its source, with the reason. */

export interface Mermaid {
  initialize(settings: object): void;
  render(id: string, text: string): Promise<{ svg: string }>;
}

let count = 0;

/** `show` makes what the page holds of the drawing. */
export async function drawDiagram(
  mermaid: Mermaid,
  element: HTMLElement,
  show: (svg: SVGSVGElement) => Element = (svg) => svg,
): Promise<void> {
  // In "strict", labels are sanitised and a diagram can bind no script.
  mermaid.initialize({ startOnLoad: false, securityLevel: "strict", suppressErrorRendering: true, theme: "neutral" });
  try {
    const holder = document.createElement("template");
    holder.innerHTML = (await mermaid.render(`diagram_${++count}`, element.textContent ?? "")).svg;
    element.replaceChildren(show(holder.content.firstElementChild as SVGSVGElement));
    element.classList.add("drawn");
  } catch (error) {
    const reason = `${error instanceof Error ? error.message : error}`.split("\n")[0];
    const note = { className: "output-note", textContent: `This diagram could not be drawn: ${reason}` };
    element.append(Object.assign(document.createElement("p"), note));
  }
}
