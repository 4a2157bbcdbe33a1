/** Which of a picker's choices the typed words leave, and in what order. */

export interface Choice<Value> {
  label: string;
  group?: string;
  hint?: string;
  keys?: string;
  value: Value;
}

const LISTED = 200;

export function matching<Value>(choices: Choice<Value>[], typed: string): Choice<Value>[] {
  const wanted = typed.toLowerCase().trim();
  const hasAll = ({ group, label }: Choice<Value>) =>
    wanted.split(/\s+/).every((word) => `${group ?? ""} ${label}`.toLowerCase().includes(word));
  const rank = ({ group, label }: Choice<Value>) =>
    label.toLowerCase().replace("…", "") === wanted
      ? -1
      : Number(![label, `${group} ${label}`].some((text) => text.toLowerCase().startsWith(wanted)));
  return choices
    .filter(hasAll)
    .sort((a, b) => rank(a) - rank(b))
    .slice(0, LISTED);
}
