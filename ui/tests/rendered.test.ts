import { expect, test, vi } from "vitest";
import { backend } from "../src/backend";
import { rendered, whenRendered } from "../src/state/rendered";

test("a cell is fetched once for each revision, and shows the old one meanwhile", async () => {
  const old = { key: 1, piece: "source", revision: 1, html: "<p>old</p>", text: "old" } as const;
  const edited = { ...old, revision: 2, text: "new" };
  vi.mocked(backend.render).mockResolvedValueOnce([old]).mockResolvedValueOnce([edited]);
  rendered(1, "source", 1);
  await whenRendered();
  expect(rendered(1, "source", 1).value).toBe(old);
  const shown = rendered(1, "source", 2);
  expect(shown.value).toBe(old);
  await whenRendered();
  expect(shown.value).toBe(edited);
  expect(backend.render).toHaveBeenCalledTimes(2);
});

test("after a fast scroll, the cells that were reached last are fetched first", async () => {
  for (let cell = 1; cell <= 100; cell++) rendered(cell, "source", 1);
  await whenRendered();
  const requests = vi.mocked(backend.render).mock.calls.map(([wanted]) => wanted.map(([cell]) => cell));
  expect(requests[0]).toContain(100);
  expect(requests[0]).not.toContain(1);
  expect(requests.flat()).toHaveLength(100);
});
