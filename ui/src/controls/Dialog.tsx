import type { ComponentChildren, JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { closeDialog, question } from "../state/messages";
import { Message } from "./controls";

interface DialogProps {
  label: string;
  class?: string;
  onCancel: () => void;
  children: ComponentChildren;
}

/** The share of its height that Page Down scrolls. */
const PAGE = 0.85;

/**
 * Holds the focus while it is open, and gives it back. The element marked `data-first` gets it first, and the one marked
 * `data-pages` is scrolled by Page Up and Page Down.
 */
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
    } else if (event.key === "Enter" && (event.ctrlKey || event.metaKey) && !event.defaultPrevented) {
      event.preventDefault();
      element.current?.querySelector<HTMLElement>("footer .primary")?.click();
    } else if (event.key === "PageDown" || event.key === "PageUp") {
      // What scrolls here cannot take the focus, which is mostly on a button below it.
      const page = element.current?.querySelector("[data-pages]");
      if (!page) return;
      event.preventDefault();
      page.scrollBy({ top: page.clientHeight * (event.key === "PageDown" ? PAGE : -PAGE) });
    }
  };
  const onMouseDown = (event: MouseEvent) => name === "picker" && event.target === element.current && onCancel();
  return (
    <dialog ref={element} class={name ?? "dialog"} aria-label={label} onKeyDown={onKeyDown} onMouseDown={onMouseDown}>
      {children}
    </dialog>
  );
}

interface FormProps {
  title: string;
  /** The label of the button that submits. Without one, the dialog only shows something. */
  confirm?: string;
  canConfirm?: boolean;
  isWide?: boolean;
  onSubmit?: () => unknown;
  children: ComponentChildren;
}

export function FormDialog({ title, confirm, canConfirm = true, isWide, onSubmit, children }: FormProps): JSX.Element {
  const submit = (event: Event) => {
    event.preventDefault();
    closeDialog();
    void onSubmit?.();
  };
  return (
    <Dialog label={title} class={isWide ? "dialog wide" : "dialog"} onCancel={closeDialog}>
      <form onSubmit={submit}>
        <h2>{title}</h2>
        <div class="dialog-body" data-pages>
          {children}
        </div>
        <footer>
          {confirm && (
            <button type="button" class="button" onClick={closeDialog}>
              Cancel
            </button>
          )}
          <button type="submit" class="button primary" data-first disabled={!canConfirm}>
            {confirm ?? "Close"}
          </button>
        </footer>
      </form>
    </Dialog>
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
