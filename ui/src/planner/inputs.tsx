/** The planner's inputs for lists. */

import { Plus, X } from "lucide-preact";
import type { JSX } from "preact";
import { IconButton } from "../controls/controls";
import { Field } from "../controls/Fields";

interface ListProps<Item> {
  label: string;
  /** What one item is called. */
  noun: string;
  items: Item[];
  onChange: (items: Item[]) => void;
}

function List<Item>(
  props: ListProps<Item> & {
    blank: Item;
    hasHeads?: boolean;
    row: (item: Item, set: (item: Item) => void, at: number) => JSX.Element;
  },
): JSX.Element {
  const { label, noun, items, blank, hasHeads, row, onChange } = props;
  const add = ({ currentTarget }: { currentTarget: HTMLElement }) => {
    onChange([...items, blank]);
    setTimeout(() => currentTarget.previousElementSibling?.querySelector<HTMLElement>(".field")?.focus());
  };
  return (
    <fieldset class="plan-list">
      <legend class="muted">{label}</legend>
      {items.map((item, at) => (
        <div key={at} class={hasHeads && at === 0 ? "plan-row" : "plan-row unlabelled"}>
          {row(item, (next) => onChange(items.map((it, index) => (index === at ? next : it))), at)}
          <IconButton
            icon={X}
            label={`Remove ${noun} ${at + 1}`}
            onClick={() => onChange(items.filter((_, index) => index !== at))}
          />
        </div>
      ))}
      <button type="button" class="button small" onClick={add}>
        <Plus size={13} /> Add {noun}
      </button>
    </fieldset>
  );
}

export function Sentences(props: ListProps<string>): JSX.Element {
  return (
    <List
      {...props}
      blank=""
      row={(text, set, at) => <Field label={`${props.noun} ${at + 1}`} rows={1} value={text} onInput={set} />}
    />
  );
}

export function Records<Key extends string, Item extends Record<Key, string>>(
  props: ListProps<Item> & { blank: Item; columns: [Key, string][] },
): JSX.Element {
  const row = (item: Item, set: (item: Item) => void) => (
    <>
      {props.columns.map(([key, label]) => (
        <Field key={key} label={label} value={item[key]} rows={1} onInput={(text) => set({ ...item, [key]: text })} />
      ))}
    </>
  );
  return <List {...props} hasHeads row={row} />;
}
