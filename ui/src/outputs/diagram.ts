/** A Mermaid fence, drawn. One that cannot be keeps its source, with the reason. */

export interface Mermaid {
  initialize(settings: object): void;
  render(id: string, text: string): Promise<{ svg: string }>;
}

const SETTINGS = {
  startOnLoad: false,
  suppressErrorRendering: true,
  theme: "neutral",
  // Labels are sanitised, and a diagram can bind no script.
  securityLevel: "strict",
  // A page may play the files beside it, so a label could name a network share as one of them.
  dompurifyConfig: { FORBID_TAGS: ["style", "form", "audio", "video", "source", "track"] },
  // A diagram cannot change these. They are added to Mermaid's own list.
  secure: ["dompurifyConfig"],
};

let count = 0;

/** `show` makes what the page holds of the drawing. */
export async function drawDiagram(
  mermaid: Mermaid,
  element: HTMLElement,
  show: (svg: SVGSVGElement) => Element = (svg) => svg,
): Promise<void> {
  mermaid.initialize(SETTINGS);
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
