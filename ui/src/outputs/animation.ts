/** A player for the frames of a matplotlib animation. */

const SHORTEST_FRAME_MS = 16;

export function addPlayer(element: HTMLElement): void {
  const [image, later] = [element.querySelector("img"), element.querySelector("template")];
  if (!image || !later) return;
  const frames = [image, ...later.content.querySelectorAll("img")].map((it) => it.getAttribute("src") ?? "");
  const last = frames.length - 1;
  const button = Object.assign(document.createElement("button"), { type: "button" });
  const slider = Object.assign(document.createElement("input"), { type: "range", max: `${last}`, value: "0" });
  slider.setAttribute("aria-label", "Frame");
  const controls = Object.assign(document.createElement("div"), { className: "player" });
  controls.append(button, slider);
  later.replaceWith(controls);

  let [timer, step] = [0, 1];
  const show = (frame: number) => {
    slider.value = `${frame}`;
    image.src = frames[slider.valueAsNumber] ?? "";
  };
  const play = (isPlaying: boolean) => {
    clearInterval(timer);
    timer = isPlaying ? window.setInterval(advance, Math.max(Number(element.dataset.interval), SHORTEST_FRAME_MS)) : 0;
    button.setAttribute("aria-label", isPlaying ? "Pause" : "Play");
  };
  function advance(): void {
    const next = slider.valueAsNumber + step;
    // It has left the page, or is on one that was turned.
    if (!element.offsetParent) play(false);
    else if (next >= 0 && next <= last) show(next);
    else if (element.dataset.repeat === "loop") show(0);
    else if (element.dataset.repeat === "reflect") step = -step;
    else play(false);
  }
  button.onclick = () => {
    if (!timer && slider.valueAsNumber === last && step > 0) show(0);
    play(!timer);
  };
  slider.oninput = () => {
    play(false);
    show(slider.valueAsNumber);
  };
  play(false);
}
