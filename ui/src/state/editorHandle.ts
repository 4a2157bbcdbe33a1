/** What commands need from the one open editor, without loading CodeMirror for it. */

export interface EditorHandle {
  selection(): [number, number];
  type(text: string): void;
}

let open: EditorHandle | null = null;

/** Returns the function that takes it back. */
export function setEditorHandle(handle: EditorHandle): () => void {
  open = handle;
  return () => {
    if (open === handle) open = null;
  };
}

export function editorSelection(): [number, number] | null {
  return open?.selection() ?? null;
}

/** False if no editor is open yet. */
export function typeIntoEditor(text: string): boolean {
  open?.type(text);
  return open !== null;
}

const readyListeners = new Set<() => void>();

export function onEditorReady(listener: () => void): void {
  readyListeners.add(listener);
}

/** The editor has placed its cursor, so that text which was typed ahead can go in. */
export function announceEditorReady(): void {
  for (const listener of readyListeners) listener();
}
