/** The only file that knows of Tauri. A call that opens a dialog gives `null` if the author cancels it. */

import { invoke } from "@tauri-apps/api/core";
import { listen } from "@tauri-apps/api/event";
import { getCurrentWindow } from "@tauri-apps/api/window";
import type * as P from "./protocol";

export type MenuEntry =
  | { type: "item"; id: string; text: string; enabled: boolean; shortcut: string | null }
  | { type: "submenu"; text: string; entries: MenuEntry[] }
  | { type: "separator" }
  | { type: "textClipboard" };

export type ImageSource = "clipboard" | "dialog" | { file: string };

export const backend = {
  start: () => invoke<[P.Update, P.Failure | null]>("start"),
  open: (path: string) => invoke<P.Update>("open", { path }),
  chooseAndOpen: (folder: boolean) => invoke<P.Update | null>("choose_and_open", { folder }),
  newLesson: () => invoke<P.Update>("new_lesson"),
  openExample: () => invoke<P.Update>("open_example"),
  newFromTemplate: (notebook: P.NewNotebook) => invoke<P.Update | null>("new_from_template", { notebook }),
  closeLesson: () => invoke<P.Update>("close_lesson"),
  clearRecent: () => invoke<P.Update>("clear_recent"),
  save: () => invoke<P.Update>("save"),
  saveAs: () => invoke<P.Update | null>("save_as"),
  quit: () => invoke<void>("quit"),
  stopWork: () => invoke<void>("stop_work"),
  takePathToOpen: () => invoke<string | null>("take_path_to_open"),
  onOpen: (handle: () => void) => listen("open", handle),

  recoverable: () => invoke<P.Recoverable[]>("recoverable"),
  recover: (id: string) => invoke<P.Recovered>("recover", { id }),
  discardDraft: (id: string) => invoke<void>("discard_draft", { id }),
  compare: () => invoke<P.Comparison>("compare"),
  settle: (keep: P.Keep, seen: string) => invoke<P.Update>("settle", { keep, seen }),

  act: (action: P.Action) => invoke<P.Update>("act", { action }),
  render: (wanted: [P.CellKey, P.Piece][]) => invoke<P.Rendered[]>("render", { wanted }),
  previewDrop: (what: P.Dragged, to: P.DropTarget) => invoke<P.DropPreview>("preview_drop", { what, to }),
  find: (query: P.Query) => invoke<P.Matches>("find", { query }),
  followLink: (url: string, text: string) => invoke<P.Followed>("follow_link", { url, text }),
  attachImage: (source: ImageSource, cell: P.CellKey | null, selection: [number, number] | null) =>
    invoke<P.Update | null>("attach_image", { source, cell, selection }),

  chooseBuildSource: () => invoke<string | null>("choose_build_source"),
  chooseBuildTarget: (suggested: string) => invoke<string | null>("choose_build_target", { suggested }),
  previewBuild: (source: string, target: string | null, seen: string | null) =>
    invoke<P.BuildPreview | null>("preview_build", { source, target, seen }),
  buildFromSource: (source: string, target: string | null) => invoke<P.Update>("build_from_source", { source, target }),

  problems: () => invoke<P.Problems>("problems"),
  report: () => invoke<string>("report"),
  explain: (rule: string) => invoke<string>("explain", { rule }),
  previewFix: (choice: P.FixChoice) => invoke<P.Difference>("preview_fix", { choice }),
  details: () => invoke<P.Details>("details"),

  poll: () => invoke<P.Update>("poll"),
  complete: (code: string, cursor: number) => invoke<P.Completions | null>("complete", { code, cursor }),
  kernels: () => invoke<P.KernelOption[]>("kernels"),
  setupPlan: () => invoke<P.SetupPlan>("setup_plan"),
  onWake: (handle: () => void) => listen("wake", handle),

  switchTo: (path: string) => invoke<P.Update>("switch_to", { path }),
  course: () => invoke<P.CourseView>("course"),
  arcModules: () => invoke<P.ArcModules | null>("arc_modules"),
  previewReorder: (module: string, to: number) => invoke<P.ReorderPreview>("preview_reorder", { module, to }),
  reorder: (module: string, to: number) => invoke<P.Update>("reorder", { module, to }),

  openPlan: (folder: string | null) => invoke<P.PlanView | null>("open_plan", { folder }),
  savePlan: (draft: P.PlanDraft, change: P.ChapterChange | null) => invoke<P.PlanView>("save_plan", { draft, change }),
  leavePlan: () => invoke<void>("leave_plan"),
  comparePlan: () => invoke<P.Comparison>("compare_plan"),
  settlePlan: (keep: P.Keep, seen: string) => invoke<[P.PlanView, string | null]>("settle_plan", { keep, seen }),
  writeSpecs: (outline: string, force: boolean) => invoke<string | null>("write_specs", { outline, force }),
  buildChapter: (outline: string, number: string) => invoke<P.Update>("build_chapter", { outline, number }),

  upkeep: () => invoke<P.Upkeep>("upkeep"),
  fixInCourse: (path: string, cell: number | null, message: string) =>
    invoke<P.Update>("fix_in_course", { path, cell, message }),
  exportModule: (kind: P.ModuleKind) => invoke<P.ExportOutcome>("export_module", { kind }),
  exportAgain: (path: string) => invoke<P.ExportOutcome>("export_again", { path }),
  chooseHandoutFolder: () => invoke<string | null>("choose_handout_folder"),
  listHandout: (folder: string | null) => invoke<P.HandoutView>("list_handout", { folder }),
  exportHandout: () => invoke<P.ExportOutcome>("export_handout"),
  prove: (script: string) => invoke<void>("prove", { script }),

  scaffolds: () => invoke<P.ScaffoldView>("scaffolds"),
  scaffoldForm: (pass: P.Pass, cells: P.CellKey[]) => invoke<P.Spec>("scaffold_form", { pass, cells }),
  previewScaffold: (spec: P.Spec) => invoke<P.ScaffoldPreview>("preview_scaffold", { spec }),
  captureFailure: (spec: P.FailureSpec) => invoke<P.FailureSpec>("capture_failure", { spec }),
  chooseMisconceptions: () => invoke<boolean>("choose_misconceptions"),

  toolkit: (scope: P.ToolkitScope) => invoke<P.ToolkitView>("toolkit", { scope }),
  toolkitPreview: (scope: P.ToolkitScope) => invoke<string>("toolkit_preview", { scope }),
  tick: (scope: P.ToolkitScope, name: string, ticked: boolean) => invoke<P.Update>("tick", { scope, name, ticked }),
  chooseCourseFolder: () => invoke<boolean>("choose_course_folder"),
  export: (kind: P.ExportKind) => invoke<P.ExportOutcome | null>("export", { kind }),
  confirmExport: () => invoke<P.ExportOutcome>("confirm_export"),

  setTheme: (theme: "light" | "dark" | null) => getCurrentWindow().setTheme(theme),
  chooseHtmlTarget: (options: P.HtmlOptions) => invoke<string | null>("choose_html_target", { options }),
  exportHtml: (options: P.HtmlOptions, path: string | null) =>
    invoke<P.ExportOutcome>("export_html", { options, path }),
  openPreview: () => invoke<void>("open_preview"),
  scripts: () => invoke<P.Scripts>("scripts"),
  allowScripts: (allowed: boolean) => invoke<void>("allow_scripts", { allowed }),

  setMenu: (menus: MenuEntry[]) => invoke<void>("set_menu", { menus }),
  onMenu: (handle: (id: string) => void) => listen<string>("menu", (event) => handle(event.payload)),
  onDrop: (handle: (paths: string[]) => void) =>
    listen<{ paths: string[] }>("tauri://drag-drop", (event) => handle(event.payload.paths)),
};

/** Whatever a call was rejected with. */
export function asFailure(error: unknown): P.Failure {
  const isFailure = typeof error === "object" && error !== null && "isChangedOnDisk" in error;
  return isFailure ? (error as P.Failure) : { message: String(error), isChangedOnDisk: false };
}
