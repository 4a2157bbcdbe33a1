/** The only file that knows of Tauri. A call that opens a dialog gives `null` if the author cancels it. */

import { invoke } from "@tauri-apps/api/core";
import { listen } from "@tauri-apps/api/event";
import { getCurrentWindow } from "@tauri-apps/api/window";
import { callers, type Failure } from "./protocol";

export const backend = {
  ...callers(invoke),
  setTheme: (theme: "light" | "dark" | null) => getCurrentWindow().setTheme(theme),
  onOpen: (handle: () => void) => listen("open", handle),
  onWake: (handle: () => void) => listen("wake", handle),
  onMenu: (handle: (id: string) => void) => listen<string>("menu", (event) => handle(event.payload)),
  onDrop: (handle: (paths: string[]) => void) =>
    listen<{ paths: string[] }>("tauri://drag-drop", (event) => handle(event.payload.paths)),
};

/** Whatever a call was rejected with. */
export function asFailure(error: unknown): Failure {
  const isFailure = typeof error === "object" && error !== null && "isChangedOnDisk" in error;
  return isFailure ? (error as Failure) : { message: String(error), isChangedOnDisk: false };
}
