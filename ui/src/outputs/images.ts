/** A web image that cannot be had would leave an empty frame of its full size. */
export function explainBrokenImage({ target }: Event): void {
  if (!(target instanceof HTMLImageElement)) return;
  const file = target.src.split("?")[0]?.split("/").at(-1);
  const name = target.alt || (target.src.startsWith("data:") ? "its data is damaged" : file);
  const note = {
    className: "missing-image",
    textContent: `Image not loaded: ${name}`,
    title: target.src.slice(0, 300),
  };
  target.replaceWith(Object.assign(document.createElement("span"), note));
}
