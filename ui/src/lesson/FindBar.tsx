import { CaseSensitive, ChevronDown, ChevronUp, Regex, Replace, WholeWord, X } from "lucide-preact";
import type { JSX } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { IconButton, keepFocus } from "../controls/controls";
import { focusLesson } from "../controls/focus";
import { changeQuery, current, findBar, findNext, matches, query, queryError, replace } from "../state/search";
import { editing } from "../state/selection";

/** The cursor is left on the match. */
function close(): void {
  findBar.value = null;
  if (editing.value) editing.value = { ...editing.value, range: null, takesFocus: true };
  else focusLesson();
}

function tally(): string {
  const { spans, hasMore } = matches.value;
  const nth = spans.findIndex((span) => span.cell === current.value?.cell && span.from === current.value.from);
  if (queryError.value || !query.value.text) return queryError.value ?? "";
  const total = `${spans.length}${hasMore ? "+" : ""}`;
  return spans.length === 0 ? "No matches" : nth < 0 ? `${total} found` : `${nth + 1} of ${total}`;
}

export function FindBar(): JSX.Element | null {
  const field = useRef<HTMLInputElement>(null);
  const [replacement, setReplacement] = useState("");
  const bar = findBar.value;
  useLayoutEffect(() => {
    field.current?.focus();
    field.current?.select();
  }, [bar]);
  if (!bar) return null;

  const { text, matchCase, wholeWord, isRegex } = query.value;
  const isEmpty = matches.value.spans.length === 0;
  const onEnter = (run: (event: KeyboardEvent) => unknown) => (event: KeyboardEvent) =>
    event.key === "Enter" && run(event);
  return (
    <search class="find-bar" onKeyDown={(event) => event.key === "Escape" && close()}>
      <div>
        <input
          ref={field}
          class="field"
          aria-label="Find"
          placeholder="Find in the lesson"
          spellcheck={false}
          value={text}
          onInput={(event) => changeQuery({ text: event.currentTarget.value })}
          onKeyDown={onEnter((event) => findNext(event.shiftKey ? -1 : 1))}
        />
        <IconButton
          icon={CaseSensitive}
          label="Match case"
          pressed={matchCase}
          onClick={() => changeQuery({ matchCase: !matchCase })}
        />
        <IconButton
          icon={WholeWord}
          label="Whole words"
          pressed={wholeWord}
          onClick={() => changeQuery({ wholeWord: !wholeWord })}
        />
        <IconButton
          icon={Regex}
          label="Regular expression"
          pressed={isRegex}
          onClick={() => changeQuery({ isRegex: !isRegex })}
        />
        <output class={queryError.value ? "error" : "muted"} title={tally()}>
          {tally()}
        </output>
        <IconButton icon={ChevronUp} label="Previous (Shift+Enter)" disabled={isEmpty} onClick={() => findNext(-1)} />
        <IconButton icon={ChevronDown} label="Next (Enter)" disabled={isEmpty} onClick={() => findNext(1)} />
        <IconButton
          icon={Replace}
          label="Replace"
          pressed={bar.replacing}
          onClick={() => {
            findBar.value = { replacing: !bar.replacing };
          }}
        />
        <IconButton icon={X} label="Close (Esc)" onClick={close} />
      </div>
      {bar.replacing && (
        <div>
          <input
            class="field"
            aria-label="Replace with"
            placeholder={isRegex ? "Replace with ($1 is the first group)" : "Replace with"}
            spellcheck={false}
            value={replacement}
            onInput={(event) => setReplacement(event.currentTarget.value)}
            onKeyDown={onEnter(() => replace(replacement, false))}
          />
          <button
            type="button"
            class="button small"
            disabled={isEmpty}
            onMouseDown={keepFocus}
            onClick={() => replace(replacement, false)}
          >
            Replace
          </button>
          <button
            type="button"
            class="button small"
            disabled={isEmpty}
            onMouseDown={keepFocus}
            onClick={() => replace(replacement, true)}
          >
            Replace All
          </button>
        </div>
      )}
    </search>
  );
}
