import type { JSX } from "preact";

interface SplitterProps {
  label: string;
  /** The edge of its pane that it lies on. */
  edge: "left" | "right";
  width: number;
  onChange: (width: number) => void;
}

const NARROWEST = 180;
const WIDEST = 720;
const KEY_STEP = 24;

export function Splitter({ label, edge, width, onChange }: SplitterProps): JSX.Element {
  const resize = (to: number) => onChange(Math.round(Math.max(NARROWEST, Math.min(WIDEST, to))));
  return (
    <hr
      class={`splitter ${edge}`}
      tabIndex={0}
      aria-label={label}
      aria-orientation="vertical"
      aria-valuenow={width}
      aria-valuemin={NARROWEST}
      aria-valuemax={WIDEST}
      onPointerDown={(event) => {
        event.preventDefault();
        event.currentTarget.setPointerCapture(event.pointerId);
      }}
      onPointerMove={(event) => {
        if (event.currentTarget.hasPointerCapture(event.pointerId)) {
          resize(edge === "right" ? event.clientX : window.innerWidth - event.clientX);
        }
      }}
      onKeyDown={(event) => {
        const by = { ArrowLeft: -KEY_STEP, ArrowRight: KEY_STEP }[event.key];
        if (by) resize(width + (edge === "right" ? by : -by));
      }}
    />
  );
}
