//! What the page can call. A command that opens a dialog gives `None` if the author cancels it.

use std::path::PathBuf;

use arcwright_assets::READER;
use arcwright_workspace::details::Details;
use arcwright_workspace::editor::{
    Action, ArcModules, Completions, CourseView, Dragged, DropPreview, DropTarget, Editor, ExportKind, ExportOutcome,
    Failure, FixChoice, Followed, HandoutView, KernelOption, Matches, Piece, Problems, Query, Rendered, ReorderPreview,
    ScaffoldPreview, ScaffoldView, SetupPlan, ToolkitScope, ToolkitView, Update, Upkeep,
};
use arcwright_workspace::export::ModuleKind;
use arcwright_workspace::scaffold::{FailureSpec, Pass, Spec};
use arcwright_workspace::{CellKey, Difference};
use serde::Deserialize;
use tauri::{AppHandle, Manager};

use crate::state::{Reply, failure, in_background, with_editor};
use crate::{clipboard, dialogs, stopping};

const CHOOSE_COURSE: &str = "Choose a Folder of Lessons";

/// The state to begin with, and why the path on the command line did not open, if it did not.
#[tauri::command]
pub async fn start(app: AppHandle) -> Reply<(Update, Option<Failure>)> {
    let argument = app.state::<crate::system::ToOpen>().take();
    with_editor(&app, |editor| match argument.map(|path| editor.open(&path)).transpose() {
        Ok(opened) => Ok((opened.unwrap_or_else(|| editor.snapshot()), None)),
        Err(error) => Ok((editor.snapshot(), Some(error.into()))),
    })
    .await
}

#[tauri::command]
pub async fn open(app: AppHandle, path: PathBuf) -> Reply<Update> {
    with_editor(&app, move |editor| editor.open(&path)).await
}

#[tauri::command]
pub async fn choose_and_open(app: AppHandle, folder: bool) -> Reply<Option<Update>> {
    let chosen = if folder { dialogs::folder(&app, CHOOSE_COURSE).await } else { dialogs::notebook(&app).await };
    with_editor(&app, |editor| chosen.map(|path| editor.open(&path)).transpose()).await
}

#[tauri::command]
pub async fn new_lesson(app: AppHandle) -> Reply<Update> {
    with_editor(&app, |editor| Ok(editor.new_lesson())).await
}

#[tauri::command]
pub async fn close_lesson(app: AppHandle) -> Reply<Update> {
    with_editor(&app, |editor| Ok(editor.close())).await
}

#[tauri::command]
pub async fn clear_recent(app: AppHandle) -> Reply<Update> {
    with_editor(&app, |editor| Ok(editor.clear_recent())).await
}

#[tauri::command]
pub async fn save(app: AppHandle) -> Reply<Update> {
    with_editor(&app, |editor| editor.save(false)).await
}

#[tauri::command]
pub async fn save_as(app: AppHandle) -> Reply<Option<Update>> {
    let name = with_editor(&app, |editor| Ok(editor.document()?.name())).await?;
    let chosen = dialogs::target(&app, "Save Lesson As", name.into()).await;
    with_editor(&app, |editor| chosen.map(|path| editor.save_as(&path)).transpose()).await
}

#[tauri::command]
pub async fn act(app: AppHandle, action: Action) -> Reply<Update> {
    with_editor(&app, |editor| editor.act(action)).await
}

#[tauri::command]
pub async fn render(app: AppHandle, wanted: Vec<(CellKey, Piece)>) -> Reply<Vec<Rendered>> {
    in_background(with_editor(&app, |editor| editor.render(wanted)).await?).await
}

#[tauri::command]
pub async fn preview_drop(app: AppHandle, what: Dragged, to: DropTarget) -> Reply<DropPreview> {
    with_editor(&app, move |editor| editor.preview_drop(&what, &to)).await
}

#[tauri::command]
pub async fn find(app: AppHandle, query: Query) -> Reply<Matches> {
    with_editor(&app, move |editor| editor.find(&query)).await
}

#[tauri::command]
pub async fn follow_link(app: AppHandle, url: String, text: String) -> Reply<Followed> {
    let followed = with_editor(&app, move |editor| editor.follow_link(&url, &text)).await?;
    if let Followed::Web(url) = &followed {
        open::that_detached(url).map_err(|error| failure(format!("no browser could be started for {url}: {error}")))?;
    }
    Ok(followed)
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum ImageSource {
    Clipboard,
    Dialog,
    File(PathBuf),
}

#[tauri::command]
pub async fn attach_image(
    app: AppHandle,
    source: ImageSource,
    cell: Option<CellKey>,
    selection: Option<(usize, usize)>,
) -> Reply<Option<Update>> {
    let path = match source {
        ImageSource::Dialog => dialogs::image(&app).await,
        ImageSource::File(path) => Some(path),
        ImageSource::Clipboard => {
            let Some(image) = in_background(clipboard::image).await? else { return Ok(None) };
            return with_editor(&app, move |editor| editor.attach_image(cell, selection, "image.png", image).map(Some))
                .await;
        }
    };
    with_editor(&app, move |editor| path.map(|path| editor.attach_image_file(cell, selection, &path)).transpose()).await
}

#[tauri::command]
pub async fn toolkit(app: AppHandle, scope: ToolkitScope) -> Reply<ToolkitView> {
    Ok(in_background(with_editor(&app, move |editor| editor.toolkit_view(scope)).await?).await??)
}

#[tauri::command]
pub async fn toolkit_preview(app: AppHandle, scope: ToolkitScope) -> Reply<String> {
    with_editor(&app, move |editor| editor.toolkit_preview(scope)).await
}

#[tauri::command]
pub async fn tick(app: AppHandle, scope: ToolkitScope, name: String, ticked: bool) -> Reply<Update> {
    with_editor(&app, move |editor| editor.tick(scope, &name, ticked)).await
}

#[tauri::command]
pub async fn choose_course_folder(app: AppHandle) -> Reply<bool> {
    let Some(folder) = dialogs::folder(&app, CHOOSE_COURSE).await else { return Ok(false) };
    with_editor(&app, move |editor| editor.set_course_root(&folder).map(|()| true)).await
}

#[tauri::command]
pub async fn export(app: AppHandle, kind: ExportKind) -> Reply<Option<ExportOutcome>> {
    let suggested = with_editor(&app, move |editor| editor.export_path(kind)).await?;
    let title = match kind {
        ExportKind::Notebook => "Export Notebook",
        ExportKind::Toolkit(_) => "Export Toolkit",
        ExportKind::ScaffoldReport => "Export Scaffold Report",
    };
    let chosen = dialogs::target(&app, title, suggested).await;
    with_editor(&app, move |editor| chosen.map(|path| editor.export(kind, &path)).transpose()).await
}

#[tauri::command]
pub async fn confirm_export(app: AppHandle) -> Reply<ExportOutcome> {
    with_editor(&app, |editor| editor.confirm_export()).await
}

/// The page has asked about what is unsaved, so its drafts go.
#[tauri::command]
pub async fn quit(app: AppHandle) {
    let discard = |editor: &mut Editor| {
        editor.shut_down(true);
        Ok(())
    };
    let _ = with_editor(&app, discard).await;
    app.exit(0);
}

#[tauri::command]
pub async fn problems(app: AppHandle) -> Reply<Problems> {
    in_background(with_editor(&app, |editor| editor.problems()).await?).await
}

#[tauri::command]
pub async fn report(app: AppHandle) -> Reply<String> {
    with_editor(&app, |editor| editor.report()).await
}

#[tauri::command]
pub async fn explain(rule: String) -> Reply<String> {
    Ok(Editor::explain(&rule)?)
}

#[tauri::command]
pub async fn preview_fix(app: AppHandle, choice: FixChoice) -> Reply<Difference> {
    with_editor(&app, move |editor| editor.preview_fix(&choice)).await
}

#[tauri::command]
pub async fn details(app: AppHandle) -> Reply<Details> {
    with_editor(&app, |editor| editor.details()).await
}

#[tauri::command]
pub async fn poll(app: AppHandle) -> Reply<Update> {
    with_editor(&app, |editor| editor.catch_up()).await
}

#[tauri::command]
pub async fn complete(app: AppHandle, code: String, cursor: usize) -> Reply<Option<Completions>> {
    in_background(with_editor(&app, move |editor| Ok(editor.complete(code, cursor))).await?).await
}

#[tauri::command]
pub async fn kernels(app: AppHandle) -> Reply<Vec<KernelOption>> {
    with_editor(&app, |editor| editor.kernels()).await
}

#[tauri::command]
pub async fn setup_plan(app: AppHandle) -> Reply<SetupPlan> {
    with_editor(&app, |editor| editor.setup_plan()).await
}

#[tauri::command]
pub async fn scaffolds(app: AppHandle) -> Reply<ScaffoldView> {
    Ok(in_background(with_editor(&app, |editor| editor.scaffolds()).await?).await??)
}

#[tauri::command]
pub async fn scaffold_form(app: AppHandle, pass: Pass, cells: Vec<CellKey>) -> Reply<Spec> {
    with_editor(&app, move |editor| editor.scaffold_form(pass, &cells)).await
}

#[tauri::command]
pub async fn preview_scaffold(app: AppHandle, spec: Spec) -> Reply<ScaffoldPreview> {
    Ok(in_background(with_editor(&app, move |editor| editor.preview_scaffold(spec)).await?).await??)
}

#[tauri::command]
pub async fn capture_failure(app: AppHandle, spec: FailureSpec) -> Reply<FailureSpec> {
    let is_stopped = stopping::signal();
    Ok(in_background(with_editor(&app, move |editor| editor.capture(spec, is_stopped)).await?).await??)
}

#[tauri::command]
pub async fn choose_misconceptions(app: AppHandle) -> Reply<bool> {
    let Some(path) = dialogs::misconceptions(&app).await else { return Ok(false) };
    with_editor(&app, move |editor| editor.load_misconceptions(&path).map(|()| true)).await
}

#[tauri::command]
pub async fn switch_to(app: AppHandle, path: PathBuf) -> Reply<Update> {
    with_editor(&app, move |editor| editor.switch_to(&path)).await
}

#[tauri::command]
pub async fn course(app: AppHandle) -> Reply<CourseView> {
    Ok(in_background(with_editor(&app, |editor| editor.course()).await?).await??)
}

#[tauri::command]
pub async fn arc_modules(app: AppHandle) -> Reply<Option<ArcModules>> {
    Ok(in_background(with_editor(&app, |editor| editor.arc_modules()).await?).await??)
}

#[tauri::command]
pub async fn preview_reorder(app: AppHandle, module: PathBuf, to: usize) -> Reply<ReorderPreview> {
    with_editor(&app, move |editor| editor.preview_reorder(&module, to)).await
}

#[tauri::command]
pub async fn reorder(app: AppHandle, module: PathBuf, to: usize) -> Reply<Update> {
    with_editor(&app, move |editor| editor.reorder(&module, to)).await
}

#[tauri::command]
pub async fn upkeep(app: AppHandle) -> Reply<Upkeep> {
    Ok(in_background(with_editor(&app, |editor| editor.upkeep(READER)).await?).await??)
}

#[tauri::command]
pub async fn fix_in_course(app: AppHandle, path: PathBuf, cell: Option<usize>, message: String) -> Reply<Update> {
    with_editor(&app, move |editor| editor.fix_in_course(&path, cell, &message)).await
}

#[tauri::command]
pub async fn export_module(app: AppHandle, kind: ModuleKind) -> Reply<ExportOutcome> {
    let is_stopped = stopping::signal();
    let made = in_background(with_editor(&app, move |editor| editor.export_module(kind, is_stopped)).await?).await??;
    with_editor(&app, |editor| editor.offer(made)).await
}

#[tauri::command]
pub async fn export_again(app: AppHandle, path: PathBuf) -> Reply<ExportOutcome> {
    let is_stopped = stopping::signal();
    let made =
        in_background(with_editor(&app, |editor| editor.export_again(path, READER, is_stopped)).await?).await??;
    with_editor(&app, |editor| editor.offer(made)).await
}

#[tauri::command]
pub async fn choose_handout_folder(app: AppHandle) -> Option<PathBuf> {
    dialogs::folder(&app, "Export the Course To").await
}

#[tauri::command]
pub async fn list_handout(app: AppHandle, folder: Option<PathBuf>) -> Reply<HandoutView> {
    let is_stopped = stopping::signal();
    let made = in_background(with_editor(&app, |editor| editor.pack_handout(folder, is_stopped)).await?).await??;
    with_editor(&app, |editor| Ok(editor.list_handout(made))).await
}

#[tauri::command]
pub async fn export_handout(app: AppHandle) -> Reply<ExportOutcome> {
    with_editor(&app, |editor| editor.export_handout()).await
}

#[tauri::command]
pub async fn prove(app: AppHandle, script: PathBuf) -> Reply<()> {
    Ok(in_background(with_editor(&app, move |editor| editor.prove(script)).await?).await??)
}
