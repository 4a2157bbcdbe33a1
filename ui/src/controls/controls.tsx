import { type LucideIcon, TriangleAlert } from "lucide-preact";
import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { explainBrokenImage } from "../outputs/images";
import { type Command, isEnabled } from "./command";
import { drawFigures } from "./figures";
import { keyLabel } from "./keyNames";

interface IconButtonProps {
  icon: LucideIcon;
  label: string;
  pressed?: boolean;
  disabled?: boolean;
  onClick: () => unknown;
}

/** A click leaves the focus where it was, so that the keys go on working there. */
export function keepFocus(event: Event): void {
  event.preventDefault();
}

export function IconButton({ icon: Icon, label, pressed, disabled, onClick }: IconButtonProps): JSX.Element {
  return (
    <button
      type="button"
      class="icon-button"
      title={label}
      aria-label={label}
      aria-pressed={pressed}
      disabled={disabled}
      onMouseDown={keepFocus}
      onClick={onClick}
    >
      <Icon size={16} />
    </button>
  );
}

export function CommandButton({ command, icon }: { command: Command; icon: LucideIcon }): JSX.Element {
  const keys = keyLabel(command);
  const label = `${command.title.replace("…", "")}${keys ? ` (${keys})` : ""}`;
  return <IconButton icon={icon} label={label} disabled={!isEnabled(command)} onClick={() => command.run()} />;
}

interface SegmentsProps<Value> {
  label: string;
  options: [Value, string][];
  value: Value;
  onChange: (value: Value) => unknown;
}

export function Segments<Value extends string>({ label, options, value, onChange }: SegmentsProps<Value>): JSX.Element {
  return (
    <fieldset class="segments" aria-label={label}>
      {options.map(([option, text]) => (
        <button
          key={option}
          type="button"
          aria-pressed={option === value}
          onMouseDown={keepFocus}
          onClick={() => onChange(option)}
        >
          {text}
        </button>
      ))}
    </fieldset>
  );
}

/** A message from the backend, with what it puts in backticks set as code. */
export function Message({ text }: { text: string }): JSX.Element {
  return <>{text.split("`").map((piece, index) => (index % 2 === 1 ? <code key={index}>{piece}</code> : piece))}</>;
}

export function Cautions({ messages }: { messages: string[] }): JSX.Element | null {
  if (messages.length === 0) return null;
  return (
    <ul class="cautions">
      {[...new Set(messages)].map((message) => (
        <li key={message}>
          <TriangleAlert size={14} class="warning" />
          <span>
            <Message text={message} />
          </span>
        </li>
      ))}
    </ul>
  );
}

/** HTML that the backend has rendered and sanitised. This is the only place where a string becomes markup. */
export function Html({ html, class: name, dir }: { html: string; class: string; dir?: "auto" }): JSX.Element {
  const element = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => drawFigures(element.current), [html]);
  const inner = { __html: html };
  return (
    <div ref={element} class={name} dir={dir} dangerouslySetInnerHTML={inner} onErrorCapture={explainBrokenImage} />
  );
}
