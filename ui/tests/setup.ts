/** Every test starts with no lesson and no message, and with a backend that answers what the page asks by itself. */

import { afterEach, beforeEach, vi } from "vitest";
import { backend } from "../src/backend";
import { apply, settled } from "../src/state/actions";
import { closeDialog, question } from "../src/state/messages";
import { update } from "./lesson";

beforeEach(async () => {
  vi.spyOn(backend, "render").mockResolvedValue([]);
  vi.spyOn(backend, "problems").mockReturnValue(new Promise(() => {}));
  vi.spyOn(backend, "arcModules").mockResolvedValue(null);
  await apply(update({ isFresh: true, status: null }));
});

afterEach(async () => {
  question.value?.settle(null);
  closeDialog();
  await settled();
});
