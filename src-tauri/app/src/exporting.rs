//! Toolkits, notebooks, the artifacts of a module, and the course as a folder.

use std::path::PathBuf;

use arcwright_assets::READER;
use arcwright_editor::{ExportKind, ExportOutcome, HandoutView, ToolkitScope, ToolkitView, Update};
use arcwright_workspace::export::ModuleKind;
use tauri::AppHandle;

use crate::state::{Reply, beside_editor, with_editor};
use crate::{dialogs, stopping};

#[tauri::command]
pub async fn toolkit(app: AppHandle, scope: ToolkitScope) -> Reply<ToolkitView> {
    beside_editor(&app, move |editor| editor.toolkit_view(scope)).await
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

#[tauri::command]
pub async fn export_module(app: AppHandle, kind: ModuleKind) -> Reply<ExportOutcome> {
    let is_stopped = stopping::signal();
    let made = beside_editor(&app, move |editor| editor.export_module(kind, is_stopped)).await?;
    with_editor(&app, |editor| editor.offer(made)).await
}

#[tauri::command]
pub async fn export_again(app: AppHandle, path: PathBuf) -> Reply<ExportOutcome> {
    let is_stopped = stopping::signal();
    let made = beside_editor(&app, |editor| editor.export_again(path, READER, is_stopped)).await?;
    with_editor(&app, |editor| editor.offer(made)).await
}

#[tauri::command]
pub async fn choose_handout_folder(app: AppHandle) -> Option<PathBuf> {
    dialogs::folder(&app, "Export the Course To").await
}

#[tauri::command]
pub async fn list_handout(app: AppHandle, folder: Option<PathBuf>) -> Reply<HandoutView> {
    let is_stopped = stopping::signal();
    let made = beside_editor(&app, |editor| editor.pack_handout(folder, is_stopped)).await?;
    with_editor(&app, |editor| Ok(editor.list_handout(made))).await
}

#[tauri::command]
pub async fn export_handout(app: AppHandle) -> Reply<ExportOutcome> {
    with_editor(&app, |editor| editor.export_handout()).await
}

#[tauri::command]
pub async fn prove(app: AppHandle, script: PathBuf) -> Reply<()> {
    beside_editor(&app, move |editor| editor.prove(script)).await
}
