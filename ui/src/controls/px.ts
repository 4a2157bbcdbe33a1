/** A style whose lengths are all in pixels. */
export function px(lengths: Record<string, number>): Record<string, string> {
  return Object.fromEntries(Object.entries(lengths).map(([property, length]) => [property, `${length}px`]));
}
