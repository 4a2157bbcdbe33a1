/** Sending a change from the dialog that is open. */

import { asFailure } from "../backend";
import type { Update } from "../protocol";
import { send } from "../state/actions";
import { closeDialog, dialog, reportFailure } from "../state/messages";

/** The dialog stays to show a refusal, unless the change is slow. `onDone` takes the place of closing it. */
export async function sendFromDialog(
  call: () => Promise<Update | null>,
  onRefused: (message: string) => void,
  onDone?: () => unknown,
): Promise<boolean> {
  const own = dialog.peek();
  const closeOwn = () => {
    if (dialog.peek() === own) closeDialog();
  };
  try {
    await send(call, closeOwn);
  } catch (error) {
    if (dialog.peek() === own) onRefused(asFailure(error).message);
    else reportFailure(error);
    return false;
  }
  await (onDone ?? closeOwn)();
  return true;
}
