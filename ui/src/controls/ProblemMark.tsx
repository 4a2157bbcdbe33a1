/** How a severity and a score look, wherever they are shown. */

import { CircleAlert, Info, type LucideIcon, TriangleAlert } from "lucide-preact";
import type { JSX } from "preact";
import type { Severity } from "../protocol";
import { count, sentence } from "../state/messages";
import { marks } from "../state/problems";

export const ICONS: Record<Severity, [LucideIcon, string]> = {
  error: [CircleAlert, "error"],
  warning: [TriangleAlert, "warning"],
  hint: [Info, "muted"],
};

export function colourOf(score: number): string {
  return score >= 90 ? "good" : score >= 60 ? "warning" : "error";
}

/** The sign of the gravest problem in a run of cells. */
export function ProblemMark({ from, to }: { from: number; to: number }): JSX.Element | null {
  const within = marks.value.filter(({ index }) => index >= from && index < to);
  if (!within[0]) return null;
  const [Icon, colour] = ICONS[within[0].severity];
  return (
    <span
      class={`problem-mark ${colour}`}
      title={within
        .slice(0, 8)
        .map(({ message }) => sentence(message))
        .join("\n")}
    >
      <Icon size={13} aria-label={count(within.length, "problem")} />
    </span>
  );
}
