// Generated from the editor's commands by `make generated`. Do not edit.

export type Invoke = <Answer>(command: string, args: Record<string, unknown>) => Promise<Answer>;

export const callers = (invoke: Invoke) => ({
  act: (action: Action) => invoke<Update>("act", { action }),
  allowScripts: (allowed: boolean) => invoke<null>("allow_scripts", { allowed }),
  arcModules: () => invoke<ArcModules | null>("arc_modules", {}),
  attachImage: (source: ImageSource, cell: CellKey | null, selection: [number, number] | null) => invoke<Update | null>("attach_image", { source, cell, selection }),
  buildChapter: (outline: string, number: string) => invoke<Update>("build_chapter", { outline, number }),
  buildFromSource: (source: string, target: string | null) => invoke<Update>("build_from_source", { source, target }),
  captureFailure: (spec: FailureSpec, work: WorkId) => invoke<FailureSpec>("capture_failure", { spec, work }),
  chooseAndOpen: (folder: boolean) => invoke<Update | null>("choose_and_open", { folder }),
  chooseBuildSource: () => invoke<string | null>("choose_build_source", {}),
  chooseBuildTarget: (suggested: string) => invoke<string | null>("choose_build_target", { suggested }),
  chooseCourseFolder: () => invoke<boolean>("choose_course_folder", {}),
  chooseExportTarget: (kind: ExportKind) => invoke<string | null>("choose_export_target", { kind }),
  chooseHandoutFolder: () => invoke<string | null>("choose_handout_folder", {}),
  chooseMisconceptions: () => invoke<boolean>("choose_misconceptions", {}),
  clearRecent: () => invoke<Update>("clear_recent", {}),
  closeLesson: () => invoke<Update>("close_lesson", {}),
  compare: () => invoke<Comparison>("compare", {}),
  comparePlan: () => invoke<Comparison>("compare_plan", {}),
  complete: (code: string, cursor: number) => invoke<Completions | null>("complete", { code, cursor }),
  course: () => invoke<CourseView>("course", {}),
  courseStatus: () => invoke<CourseStatus>("course_status", {}),
  details: () => invoke<Details>("details", {}),
  discardDraft: (id: string) => invoke<null>("discard_draft", { id }),
  explain: (rule: string) => invoke<string>("explain", { rule }),
  export: (kind: ExportKind, path: string, work: WorkId) => invoke<ExportOutcome>("export", { kind, path, work }),
  exportAgain: (path: string, work: WorkId) => invoke<ExportOutcome>("export_again", { path, work }),
  exportModule: (kind: ModuleKind, work: WorkId) => invoke<ExportOutcome>("export_module", { kind, work }),
  exportSite: (options: HtmlOptions, work: WorkId) => invoke<ExportOutcome>("export_site", { options, work }),
  find: (query: Query) => invoke<Matches>("find", { query }),
  finishJob: (job: JobId) => invoke<Update>("finish_job", { job }),
  fixInCourse: (path: string, cell: number | null, message: string) => invoke<Update>("fix_in_course", { path, cell, message }),
  followLink: (url: string, text: string) => invoke<Followed>("follow_link", { url, text }),
  keepPlanVersion: (keep: Keep, seen: string) => invoke<[PlanView, string | null]>("keep_plan_version", { keep, seen }),
  keepVersion: (keep: Keep, seen: string) => invoke<Update>("keep_version", { keep, seen }),
  kernels: () => invoke<Array<KernelOption>>("kernels", {}),
  leavePlan: () => invoke<null>("leave_plan", {}),
  listHandout: (folder: string | null, work: WorkId) => invoke<HandoutView>("list_handout", { folder, work }),
  logException: (name: string, stack: string) => invoke<null>("log_exception", { name, stack }),
  newFromTemplate: (notebook: NewNotebook) => invoke<Update | null>("new_from_template", { notebook }),
  newLesson: () => invoke<Update>("new_lesson", {}),
  open: (path: string) => invoke<Update>("open", { path }),
  openExample: () => invoke<Update>("open_example", {}),
  openPlan: (folder: string | null) => invoke<PlanView | null>("open_plan", { folder }),
  openPreview: () => invoke<null>("open_preview", {}),
  overrule: (notebook: string, place: NotebookPlace) => invoke<Update>("overrule", { notebook, place }),
  poll: () => invoke<Update>("poll", {}),
  previewBuild: (source: string, target: string | null, seen: string | null) => invoke<BuildPreview | null>("preview_build", { source, target, seen }),
  previewDrop: (what: Dragged, to: DropTarget) => invoke<DropPreview>("preview_drop", { what, to }),
  previewFix: (choice: FixChoice) => invoke<Difference>("preview_fix", { choice }),
  previewReorder: (module: string, to: number) => invoke<ReorderPreview>("preview_reorder", { module, to }),
  previewScaffold: (spec: Spec) => invoke<ScaffoldPreview>("preview_scaffold", { spec }),
  problems: () => invoke<Problems>("problems", {}),
  quit: () => invoke<null>("quit", {}),
  readLog: () => invoke<LogView>("read_log", {}),
  recover: (id: string) => invoke<Recovered>("recover", { id }),
  recoverable: () => invoke<Array<Recoverable>>("recoverable", {}),
  render: (wanted: Array<[CellKey, Piece]>) => invoke<Array<Rendered>>("render", { wanted }),
  reorder: (module: string, to: number) => invoke<Update>("reorder", { module, to }),
  report: () => invoke<string>("report", {}),
  save: () => invoke<Update>("save", {}),
  saveAs: () => invoke<Update | null>("save_as", {}),
  savePlan: (edited: EditedPlan, change: ChapterChange | null) => invoke<PlanView>("save_plan", { edited, change }),
  scaffoldForm: (pass: Pass, cells: Array<CellKey>) => invoke<Spec>("scaffold_form", { pass, cells }),
  scaffolds: () => invoke<ScaffoldView>("scaffolds", {}),
  scripts: () => invoke<Scripts>("scripts", {}),
  setMenu: (menus: Array<MenuEntry>) => invoke<null>("set_menu", { menus }),
  setupPlan: () => invoke<SetupPlan>("setup_plan", {}),
  start: () => invoke<[Update, Failure | null]>("start", {}),
  stopWork: (work: WorkId) => invoke<null>("stop_work", { work }),
  switchTo: (path: string) => invoke<Update>("switch_to", { path }),
  takePathToOpen: () => invoke<string | null>("take_path_to_open", {}),
  tick: (scope: ToolkitScope, name: string, ticked: boolean) => invoke<Update>("tick", { scope, name, ticked }),
  toolkit: (scope: ToolkitScope) => invoke<ToolkitView>("toolkit", { scope }),
  toolkitPreview: (scope: ToolkitScope) => invoke<string>("toolkit_preview", { scope }),
  tryImport: (script: string) => invoke<null>("try_import", { script }),
  workOnJob: (job: JobId) => invoke<null>("work_on_job", { job }),
  writeHeldExport: (held: HeldExportId, replace: boolean) => invoke<ExportOutcome>("write_held_export", { held, replace }),
  writeSpecs: (outline: string, force: boolean) => invoke<string | null>("write_specs", { outline, force }),
});

export type Action = { "type": "type", cell: CellKey, source: string,
/**
 * The state of the cell that the page's editor last took its text from.
 */
seen: Revision, } | { "type": "insert", kind: CellKind, side: Side, beside: CellKey | null, } | { "type": "delete", cells: Array<CellKey>, } | { "type": "duplicate", cells: Array<CellKey>, } | { "type": "split", cell: CellKey, offset: number, } | { "type": "merge", cells: Array<CellKey>, } | { "type": "changeKind", cells: Array<CellKey>, kind: CellKind, } | { "type": "setTags", cell: CellKey, tags: Array<string>, } | { "type": "foldCode", cells: Array<CellKey>, fold: boolean, } | { "type": "clearOutputs", cells: Array<CellKey>, } | { "type": "copy", cells: Array<CellKey>, } | { "type": "cut", cells: Array<CellKey>, } | { "type": "paste", side: Side, beside: CellKey | null, } | { "type": "move", what: Dragged, to: DropTarget, } | { "type": "nudge", what: Dragged, side: Side, } | { "type": "replace", query: Query, with: string, only: Span | null, } | { "type": "finishTyping" } | { "type": "insertPart", after: CellKey | null, title: string, } | { "type": "insertTransition", cell: CellKey, } | { "type": "insertContents", after: CellKey | null, } | { "type": "insertElement", element: LessonElement, after: CellKey | null, } | { "type": "insertConceptMap" } | { "type": "setDetails", details: Details, } | { "type": "setProfile", profile: Profile | null, } | { "type": "bumpVersion", bump: Bump, } | { "type": "fix", choice: FixChoice, } | { "type": "ignore", rule: string, cell: CellKey | null, } | { "type": "stopIgnoring" } | { "type": "addTag", cell: CellKey, tag: string, } | { "type": "scaffold", spec: Spec, } | { "type": "callout", cell: CellKey, } | { "type": "unmarkOptional", cell: CellKey, } | { "type": "run", request: RunRequest, } | { "type": "undo" } | { "type": "redo" };

export type ArcModules = { number: number | null,
/**
 * Of the course, if it has no arcs.
 */
title: string, modules: Array<LessonView>,
/**
 * The module that the open lesson is, or is a companion of.
 */
current: number, };

export type ArcView = { number: number | null, title: string,
/**
 * Each is a main notebook, and its companions.
 */
modules: Array<[LessonView, Array<LessonView>]>, };

export type ArtifactKind = "toolkit" | "course" | "html" | ModuleKind;

export type Audit = { pass: Pass, title: string, lines: Array<Line>, };

export type Band = "production-ready" | "minor-fixes" | "moderate-issues" | "major-rework";

export type BuildChange = "new" | "updated" | "kept" | "same";

export type BuildPreview = {
/**
 * Of the source's text. Hand it back to hear only of changes.
 */
digest: string, summary: BuildSummary, inWords: string, isRebuild: boolean, cells: Array<PreviewedCell>, };

export type BuildSummary = { path: string, kind: SourceKind, cells: number, added: number, updated: number, removed: number,
/**
 * Cells that both the author and the plan changed.
 */
kept: number, toDos: number, warnings: Array<string>, };

export type Bump = "patch" | "minor" | "major";

export type Candidate = {
/**
 * The same from run to run.
 */
id: string,
/**
 * Counts from 1.
 */
cell: number, title: string, evidence: string,
/**
 * Filled in as far as the lesson allows.
 */
spec: Spec, };

export type Caution = { message: string, cell: CellKey | null, };

export type CellDifference = {
/**
 * "Cell 4", "New cell 9"
 */
title: string, lines: Array<[LineChange, string]>,
/**
 * A new cell as it will look, where that was asked for.
 */
shown: ShownCell | null, };

export type CellKey = number;

export type CellKind = "markdown" | "code" | "raw";

export type CellRow = { key: CellKey, revision: Revision,
/**
 * `None` if it has no outputs.
 */
outputs: Revision | null, kind: CellKind,
/**
 * What it is about: its first sentence, or the names that it defines.
 */
label: string, role: Role | null, tags: Array<string>, count: number | null, folded: boolean,
/**
 * About how many lines it takes, for laying out cells that have not been shown yet.
 */
lines: number, };

export type Chapter = { number: string, title: string, depth: string, prerequisites: Array<string>, opens_with: string, closes_with: string, learning_objectives: Array<string>, aha_moments: Array<string>, visual_hooks: Array<VisualHook>, falsifiable_claim: Claim,
/**
 * Its place in the list that it was read from, so that its comments and other keys move with it.
 */
origin?: number | null, };

export type ChapterChange = { "move": [number, number] } | { "remove": number };

export type Claim = { statement: string, test: string,
/**
 * Its place in the list that it was read from, so that its comments and other keys move with it.
 */
origin?: number | null, };

export type Class = { bases: string,
/**
 * The parameters of `__init__`.
 */
init: string,
/**
 * The method that data passes through.
 */
method: string, };

export type CodeLanguage = "python" | "javascript";

export type Comparison = {
/**
 * From the file to the author's version.
 */
difference: Difference,
/**
 * Why the file's version cannot be used.
 */
trouble: string | null,
/**
 * Names what was on disk, so that a choice is never applied to a later change.
 */
seen: string, };

export type Completions = { matches: Array<string>, from: number, };

export type Component = { name: string,
/**
 * Its name in the lesson, if the row was read from there.
 */
was: string | null, stub: Stub,
/**
 * The constant, the shape, or the whole definition.
 */
value: string, real_behavior: string,
/**
 * A heading's text. If empty, it is filled in at the end of the lesson.
 */
section: string, reason: string,
/**
 * Its real definition, for a fill-in that is yet to be made. If empty, that is a to-do.
 */
real: string,
/**
 * What it takes, without the brackets and `self`. If empty, `x`.
 */
parameters: string, class: Class | null, };

export type CourseProblem = {
/**
 * `None` unless it is in a lesson.
 */
lesson: string | null, name: string,
/**
 * An index.
 */
cell: number | null, rule: string, severity: Severity, message: string,
/**
 * The title of its fix.
 */
fix: string | null,
/**
 * What the fix would do, or how a definition has drifted.
 */
difference: Difference | null, };

export type CourseStatus = { findings: Array<CourseProblem>, artifacts: Array<Exported>, };

export type CourseView = { name: string, arcs: Array<ArcView>, setAside: Array<SetAsideView>, symbols: Array<SymbolPath>, };

export type Curriculum = { metadata: Series, narrative_arc: NarrativeArc, chapters: Array<Chapter>, supplements: Array<Supplement>, jargon_earning_order: Array<Jargon>, style_rules: Array<string>, falsifiable_claims: Array<ListedClaim>,
/**
 * Its place in the list that it was read from, so that its comments and other keys move with it.
 */
origin?: number | null, };

export type Details = {
/**
 * Keys of the metadata, with their text.
 */
fields: Array<[string, string]>,
/**
 * The version is raised at the first save of each sitting with edits.
 */
bumpsItself: boolean, };

export type Difference = { cells: Array<CellDifference>,
/**
 * How many changed cells are not listed.
 */
more: number, };

export type Dragged = { "section": HeadingId } | { "cells": Array<CellKey> };

export type DropPreview = { changesAnything: boolean, warnings: Array<string>, };

export type DropTarget = { "beforeSection": HeadingId } | { "afterSection": HeadingId } | { "beforeCell": CellKey } | "end";

export type EditedPlan = { path: string,
/**
 * The file as it was opened. Every save is this text with the changes made since.
 */
base: string,
/**
 * The file as we last saw it.
 */
saved: string, plan: Curriculum, };

export type ExportKind = "notebook" | { "toolkit": ToolkitScope } | "scaffoldReport" | { "html": HtmlOptions };

export type ExportOutcome = { "done": Notice } | { "question": { message: string, export: HeldExportId, } };

export type Exported = { path: string, name: string, kind: ArtifactKind, freshness: Freshness, };

export type Failure = { message: string, isChangedOnDisk: boolean, };

export type FailureSpec = {
/**
 * The cell that the naive code follows, if that is new.
 */
after: number,
/**
 * A cell of the lesson that already fails, in place of `code`.
 */
run_cell: number | null, code: string,
/**
 * The exception. Either this or `gives` declares the failure.
 */
raises: string,
/**
 * The wrong output.
 */
gives: string, question: string,
/**
 * A cell of the lesson that already holds the fix, in place of `fix`.
 */
fix_cell: number | null, fix: string,
/**
 * The concept.
 */
name: string, explanation: string,
/**
 * Where the idea came from. It is for the scaffold report.
 */
source: string, };

export type FixChoice = { "one": ProblemId } | "allSafe";

export type Focus = { cells: Array<CellKey>,
/**
 * Open the first of them for editing, with the cursor here.
 */
cursor: number | null, };

export type Followed = { "cell": CellKey } | { "web": string } | { "lesson": string };

export type Freshness = "current" | "missing" | "stale" | "edited" | "foreign";

export type HandoutView = { export: HeldExportId, folder: string, made: Array<string>, copied: Array<string>, warnings: Array<string>, };

export type HeadingId = { cell: CellKey, nth: number, };

export type HeldExportId = { lesson: LessonId, number: number, };

export type HtmlOptions = { mode: ReaderMode, isForStudents: boolean, outsideImages: OutsideImages, };

export type ImageSource = "clipboard" | "dialog" | { "file": string };

export type Jargon = { term: string, introduced: string, earned_by: string,
/**
 * Its place in the list that it was read from, so that its comments and other keys move with it.
 */
origin?: number | null, };

export type JobId = number;

export type JobTicket = { id: JobId, title: string,
/**
 * What the page knows of the course is out of date once it is finished.
 */
movesFiles: boolean, };

export type Keep = "mine" | "theirs" | "both";

export type KernelOption = { label: string, location: string, isCurrent: boolean, };

export type KernelState = "off" | "starting" | "idle" | "busy" | "dead";

export type LessonElement = { "element": "conceptMap", arc: number, modules: Array<string>, current: number, } | { "element": "video", address: string, title: string, context: string, } | { "element": "plotly", title: string, } | { "element": "widget", title: string, } | { "element": "animation", title: string, } | { "element": "exercise", number: string, title: string, task: string, } | { "element": "buildAToy", number: string, title: string, task: string, } | { "element": "companion", reading: string, note: string, } | { "element": "colabForm", title: string, } | { "element": "colabSetup", packages: string, } | { "element": "colabProgress", title: string, };

export type LessonId = number;

export type LessonView = { path: string,
/**
 * From the course's folder.
 */
name: string, title: string | null,
/**
 * Why it could not be read.
 */
error: string | null, score: number | null, minutes: number,
/**
 * "2 failures", "skeleton"
 */
scaffolds: Array<string>, scaffoldFaults: number, isUnsaved: boolean,
/**
 * Students do not get it.
 */
isKeptBack: boolean,
/**
 * Students get it, though its name says that it may hold answers.
 */
isNamedLikeAnswers: boolean, };

export type Line = {
/**
 * It opens a group of lines, as `[SCAFFOLD]` does.
 */
leads: boolean, question: string, answer: string, state: State,
/**
 * Counts from 1.
 */
cell: number | null, };

export type LineChange = "same" | "added" | "removed";

export type ListedClaim = { chapter: string, statement: string, test: string,
/**
 * Its place in the list that it was read from, so that its comments and other keys move with it.
 */
origin?: number | null, };

export type LogView = { path: string, text: string, };

export type Matches = { spans: Array<Span>, hasMore: boolean, };

export type MenuEntry = { "type": "item", id: string, text: string, enabled: boolean, shortcut: string | null, } | { "type": "submenu", text: string, entries: Array<MenuEntry>, } | { "type": "separator" } | { "type": "textClipboard" };

export type ModuleKind = "previous" | "summary" | "distilled" | "student";

export type NarrativeArc = { opening_hook: string, climax: string, cliffhanger: string,
/**
 * Its place in the list that it was read from, so that its comments and other keys move with it.
 */
origin?: number | null, };

export type NewNotebook = { template: Template, language: CodeLanguage,
/**
 * If it is empty, the file's name gives it.
 */
title: string, };

export type NotebookPlace = "lesson" | { "companionOf": string } | "leftOut";

export type Notice = { title: string, details: Array<string>, cautions: Array<Caution>, canUndo: boolean, };

export type OnDisk = "changed" | "deleted" | { "unreadable": string };

export type OptionalSpec = {
/**
 * The first and the last cell.
 */
from: number, to: number, title: string,
/**
 * What a reader who skips it should take away.
 */
summary: string,
/**
 * Move the cells to `NN-bonus-topic.ipynb`, instead of marking them.
 */
bonus: boolean, };

export type OutsideImages = "leftOut" | "allowed";

export type Pass = "failure" | "skeleton" | "artifact" | "strategy" | "troubleshooting" | "optional";

export type Piece = "source" | "outputs";

export type Placement = {
/**
 * The cell that it follows; 0 for the top, and `None` for its usual place.
 */
after: number | null, };

export type PlanCheck = { title: string,
/**
 * Where it is mended.
 */
step: PlanStep, faults: Array<string>,
/**
 * A check of chapters does not pass while there are none.
 */
passes: boolean, };

export type PlanStep = "audience" | "arc" | "chapters" | "data" | "voice";

export type PlanView = { edited: EditedPlan, checklist: Array<PlanCheck>, };

export type PreviewedCell = { shown: ShownCell, change: BuildChange, };

export type Problem = { id: ProblemId, severity: Severity,
/**
 * Where its line is in the cell.
 */
range: [number, number] | null,
/**
 * The title of its fix.
 */
fix: string | null, };

export type ProblemId = { rule: string, cell: CellKey | null, line: number | null, message: string, };

export type Problems = { profile: Profile,
/**
 * The author chose the profile, in this notebook.
 */
isChosen: boolean, score: number, band: Band, verdict: string, categories: Array<[string, number]>,
/**
 * The gravest first.
 */
problems: Array<Problem>, unlisted: number, safeFixes: number,
/**
 * The rules that are switched off in this notebook.
 */
ignored: Array<string>,
/**
 * Of the last Verify, if there was one.
 */
verdicts: Array<ShownVerdict> | null, };

export type Profile = "general" | "lesson" | "guide";

export type Prompt = { text: string, isPassword: boolean, };

export type Query = { text: string, matchCase: boolean, wholeWord: boolean, isRegex: boolean, };

export type ReaderMode = "basic" | "paged" | "autorun" | "notebook" | "manual";

export type Recent = { path: string, name: string, folder: string, };

export type Recoverable = {
/**
 * The draft's own folder.
 */
id: string, name: string,
/**
 * `None` for a lesson that was never saved.
 */
path: string | null,
/**
 * Of the last edit, in seconds since 1970.
 */
time: number,
/**
 * What has become of the file since.
 */
onDisk: OnDisk | null,
/**
 * From the file as it is now to the draft.
 */
difference: Difference,
/**
 * Why only a part of it can be recovered. It is then kept until it is discarded.
 */
damage: string | null,
/**
 * Why it cannot be recovered. It is then left as it is.
 */
trouble: string | null, };

export type Recovered = { "lesson": Update } | { "plan": PlanView };

export type Rendered = { key: CellKey, piece: Piece, revision: Revision, html: string,
/**
 * The text behind a source.
 */
text: string, };

export type ReorderPreview = { renames: Array<[string, string]>, changes: Array<[string, Difference]>,
/**
 * `arcwright.toml` will be written.
 */
lists: boolean, warnings: Array<string>, };

export type Revision = number;

export type Role = "definition" | "exported" | "exercise" | "solution" | "failure";

export type RunRequest = { "cells": Array<CellKey> } | "interrupt" | "restart" | "shutDown" | { "answer": string } | { "chooseKernel": string } | "verify" | "setUp" | "acknowledge";

export type RunStatus = { state: KernelState,
/**
 * The label of the kernel that was last started.
 */
kernel: string | null, running: CellKey | null, queued: Array<CellKey>, prompt: Prompt | null, trouble: Trouble | null, verifying: [number, number] | null, setup: SetupProgress | null, };

export type ScaffoldPreview = { difference: Difference, remarks: Array<string>, };

export type ScaffoldView = { candidates: Array<Candidate>, audits: Array<Audit>, skeletons: Array<ShownSkeleton>, };

export type Scripts = "none" | "blocked" | "allowed";

export type SectionRow = { id: HeadingId, title: string, depth: number,
/**
 * The index of its heading's cell.
 */
cell: number,
/**
 * The indices of its first cell, and of the one after its last.
 */
start: number, end: number,
/**
 * It starts at the top of its cell, so that its row can stand for that cell.
 */
opensCell: boolean, isPart: boolean, isOptional: boolean, };

export type Series = { title: string, audience: string, prior_knowledge: string, end_capability: string, estimated_time: string, data_source: string, running_example: string, tone: string, philosophy: string, voice_guide: string, related_materials: Array<string>,
/**
 * Its place in the list that it was read from, so that its comments and other keys move with it.
 */
origin?: number | null, };

export type SetAsideView = {
/**
 * `None` for a folder, which is listed as one.
 */
path: string | null, name: string, reason: string,
/**
 * The author may not expect it.
 */
needsAttention: boolean, };

export type SetupPlan = { folder: string, commands: Array<string>, };

export type SetupProgress = { log: Array<string>, isDone: boolean, failure: string | null, };

export type Severity = "error" | "warning" | "hint";

export type ShownCell = { html: string, isProse: boolean, };

export type ShownSkeleton = { spec: SkeletonSpec,
/**
 * `None` until Verify has run it as it stands.
 */
stages: Array<Stage> | null, };

export type ShownVerdict = { cell: CellKey, verdict: Verdict, message: string,
/**
 * `None` if all is well.
 */
severity: Severity | null,
/**
 * This cell, or one that runs before it, has changed since.
 */
isStale: boolean, };

export type Side = "before" | "after";

export type SkeletonSpec = { name: string,
/**
 * The cell that the table follows; or, with `existing`, the table's own cell.
 */
after: number,
/**
 * It was read from the lesson, whose cells are to be brought in line with it.
 */
existing: boolean,
/**
 * A Python expression.
 */
sample: string,
/**
 * An expression that can be called with the sample. If empty, the components are chained.
 */
system: string,
/**
 * The names in the order that data passes through them, where they are chained. If empty, that of the rows.
 */
flow: Array<string>,
/**
 * In the order of filling in.
 */
components: Array<Component>, };

export type SourceKind = "outline" | "spec" | "draft";

export type Span = { cell: CellKey, from: number, to: number, };

export type Spec = { "pass": "failure" } & FailureSpec | { "pass": "skeleton" } & SkeletonSpec | { "pass": "artifact" } & Placement | { "pass": "strategy" } & Placement | { "pass": "troubleshooting" } & TroubleshootingSpec | { "pass": "optional" } & OptionalSpec;

export type Splice = { at: number, removed: number, keys: Array<CellKey>, };

export type Stage = { name: string,
/**
 * What it gave back as a stub, such as "ndarray (2, 3)", and once it was filled in.
 */
asStub: string | null, asReal: string | null, remark: string | null,
/**
 * The remark is of a fault, and not just of where the shape first changes.
 */
isFault: boolean, };

export type State = "good" | "fault" | "advice" | "not-verified" | "neutral";

export type Status = { id: LessonId, name: string, path: string | null, language: string, isModified: boolean, isFormat3: boolean, onDisk: OnDisk | null,
/**
 * Why unsaved edits would not survive a crash.
 */
draftTrouble: string | null, undo: string | null, redo: string | null, canPaste: boolean, minutes: number, };

export type Stub = "pass-through" | "constant" | "zeros" | "own";

export type Supplement = { concept: string, reason: string, plausibility: string,
/**
 * Its place in the list that it was read from, so that its comments and other keys move with it.
 */
origin?: number | null, };

export type Symbol = { name: string,
/**
 * The name of its lesson.
 */
module: string,
/**
 * Counts from 1.
 */
cell: number,
/**
 * Its docstring or comment, or else its signature.
 */
summary: string, exported: boolean,
/**
 * Why it is not exported.
 */
reason: string | null,
/**
 * A mark in its cell exports it, whatever its tick says.
 */
marked: boolean, };

export type SymbolPath = { name: string,
/**
 * Modules, by their place in the course.
 */
definedIn: Array<number>, usedIn: Array<number>, };

export type Template = "lesson" | "tutorial" | "blog" | "concept" | "reference" | "demo";

export type ToolkitScope = "lesson" | "folder";

export type ToolkitView = { fileName: string,
/**
 * The name of the course's folder.
 */
folder: string | null, lessons: number, symbols: Array<Symbol>,
/**
 * What the open lesson is called among the symbols' modules.
 */
openModule: string, warnings: Array<string>, importLine: string,
/**
 * Of the file in its usual place.
 */
freshness: Freshness, };

export type Trouble = { title: string, message: string,
/**
 * A `.venv` with ipykernel would mend it.
 */
needsSetup: boolean, };

export type TroubleshootingSpec = {
/**
 * The cell where it strikes.
 */
after: number, error: string,
/**
 * "while downloading the data"
 */
when: string,
/**
 * In Markdown, and following on from a comma.
 */
fix: string, };

export type Update = {
/**
 * The page is to forget what it holds: this is another lesson, or none.
 */
isFresh: boolean,
/**
 * A folder was opened.
 */
showsCourse: boolean,
/**
 * The paths of the lessons behind the one in view that have unsaved edits.
 */
othersUnsaved: Array<string>, status: Status | null,
/**
 * Replaces a run of the page's cell keys.
 */
splice: Splice | null,
/**
 * The cells that are new or changed.
 */
rows: Array<CellRow>,
/**
 * `None` if they are as they were.
 */
sections: Array<SectionRow> | null, run: RunStatus, recent: Array<Recent>, focus: Focus | null, notice: Notice | null,
/**
 * The slow part of the change, which is still to be done.
 */
job: JobTicket | null,
/**
 * What has gone wrong in the background.
 */
warnings: Array<string>,
/**
 * What another program has just done to the open plan's file.
 */
planOnDisk: OnDisk | null, };

export type Verdict = "passed" | "as-designed" | "skipped" | "stub" | "intended" | "unsolved" | "weak-test" | "failed" | "did-not-fail" | "wrong-error" | "output-changed" | "needs-optional" | "asked-for-input" | "timed-out" | "kernel-died" | "not-run";

export type VisualHook = { type: string, description: string,
/**
 * Its place in the list that it was read from, so that its comments and other keys move with it.
 */
origin?: number | null, };

export type WorkId = number;
