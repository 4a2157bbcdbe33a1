/** Mermaid fences in the editor. The library is large, so it loads with the first of them. */

import address from "mermaid/dist/mermaid.min.js?url";
import { drawDiagram, type Mermaid } from "../outputs/diagram";

let library: Promise<Mermaid> | undefined;

/** The ready-made bundle, which exported pages hold too, is no module. */
function load(): Promise<Mermaid> {
  return new Promise((resolve, reject) => {
    const onload = () => resolve((window as unknown as { mermaid: Mermaid }).mermaid);
    document.head.append(Object.assign(document.createElement("script"), { src: address, onload, onerror: reject }));
  });
}

/** In an image, a diagram's labels, links and styles cannot touch the window. */
function asImage(svg: SVGSVGElement): HTMLImageElement {
  const [, , width, height] = svg.getAttribute("viewBox")?.split(" ") ?? [];
  if (width && height) {
    svg.setAttribute("width", width);
    svg.setAttribute("height", height);
  }
  const src = `data:image/svg+xml,${encodeURIComponent(new XMLSerializer().serializeToString(svg))}`;
  return Object.assign(new Image(), { src, alt: svg.querySelector("title")?.textContent ?? "A diagram" });
}

export async function drawDiagrams(within: HTMLElement): Promise<void> {
  for (const element of within.querySelectorAll<HTMLElement>(".diagram")) {
    library ??= load();
    const mermaid = await library;
    if (element.isConnected) await drawDiagram(mermaid, element, asImage);
  }
}
