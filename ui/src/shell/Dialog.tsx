import type { ComponentChildren, JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { question } from "../state/messages";
import { Message } from "./controls";

interface DialogProps {
  label: string;
  class?: string;
  onCancel: () => void;
  children: ComponentChildren;
}

/** Holds the focus while it is open, and gives it back. The element marked `data-first` gets it first. */
export function Dialog({ label, class: name, onCancel, children }: DialogProps): JSX.Element {
  const element = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => {
    const dialog = element.current;
    dialog?.showModal();
    dialog?.querySelector<HTMLElement>("[data-first]")?.focus();
    return () => dialog?.close();
  }, []);
  const onKeyDown = (event: KeyboardEvent) => {
    event.stopPropagation();
    if (event.key === "Escape") {
      event.preventDefault();
      onCancel();
    }
  };
  const onMouseDown = (event: MouseEvent) => name === "picker" && event.target === element.current && onCancel();
  return (
    <dialog ref={element} class={name ?? "dialog"} aria-label={label} onKeyDown={onKeyDown} onMouseDown={onMouseDown}>
      {children}
    </dialog>
  );
}

export function QuestionDialog(): JSX.Element | null {
  if (!question.value) return null;
  const { title, message, answers, dangerous, settle } = question.value;
  return (
    <Dialog key={title} label={title} onCancel={() => settle(null)}>
      <h2>{title}</h2>
      <p>
        <Message text={message} />
      </p>
      <footer>
        {answers.map((answer) => {
          const isDefault = answer === answers.at(-1);
          const kind = answer === dangerous ? "danger" : isDefault ? "primary" : "";
          return (
            <button
              key={answer}
              type="button"
              class={`button ${kind}`}
              data-first={isDefault || undefined}
              onClick={() => settle(answer)}
            >
              {answer}
            </button>
          );
        })}
      </footer>
    </Dialog>
  );
}
