/** A list to choose from by typing: the command palette, Go to Section, Move To. */

import type { JSX } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { dialog } from "../state/messages";
import { type Choice, matching } from "./choices";
import { keepFocus } from "./controls";
import { Dialog } from "./Dialog";

export function pick<Value>(prompt: string, choices: Choice<Value>[]): Promise<Value | null> {
  return new Promise((resolve) => {
    const settle = (value: Value | null) => {
      dialog.value = null;
      // What was chosen may depend on where the focus is, so it waits until the dialog has given that back.
      setTimeout(() => resolve(value));
    };
    dialog.value = <Picker key={prompt} prompt={prompt} choices={choices} settle={settle} />;
  });
}

interface PickerProps<Value> {
  prompt: string;
  choices: Choice<Value>[];
  settle: (value: Value | null) => void;
}

function Picker<Value>({ prompt, choices, settle }: PickerProps<Value>): JSX.Element {
  const [typed, setTyped] = useState("");
  const [cursor, setCursor] = useState(0);
  const list = useRef<HTMLDivElement>(null);
  const shown = matching(choices, typed);
  useLayoutEffect(() => list.current?.children[cursor]?.scrollIntoView({ block: "nearest" }), [cursor]);

  const onKeyDown = (event: KeyboardEvent) => {
    const by = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    const chosen = shown[cursor];
    if (by) setCursor((cursor + by + shown.length) % Math.max(shown.length, 1));
    else if (event.key === "Enter" && chosen) settle(chosen.value);
    else return;
    event.preventDefault();
  };
  return (
    <Dialog label={prompt} class="picker" onCancel={() => settle(null)}>
      <input
        data-first
        role="combobox"
        aria-expanded
        aria-controls="choices"
        aria-activedescendant={`choice-${cursor}`}
        placeholder={prompt}
        spellcheck={false}
        onKeyDown={onKeyDown}
        onInput={(event) => {
          setTyped(event.currentTarget.value);
          setCursor(0);
        }}
      />
      <div id="choices" role="listbox" ref={list}>
        {shown.map((choice, index) => (
          <button
            key={index}
            id={`choice-${index}`}
            type="button"
            role="option"
            tabIndex={-1}
            aria-selected={index === cursor}
            onMouseDown={keepFocus}
            onClick={() => settle(choice.value)}
          >
            {choice.group && <span class="group">{choice.group}</span>}
            <span class="label">{choice.label}</span>
            {choice.hint && <span class="muted">{choice.hint}</span>}
            {choice.keys && <kbd>{choice.keys}</kbd>}
          </button>
        ))}
        {shown.length === 0 && <p class="empty">Nothing matches. Try fewer words.</p>}
      </div>
    </Dialog>
  );
}
