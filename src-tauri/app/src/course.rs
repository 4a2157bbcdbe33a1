//! The course view, and the order of its modules.

use std::path::PathBuf;

use arcwright_assets::READER;
use arcwright_editor::{ArcModules, CourseView, ReorderPreview, Update, Upkeep};
use tauri::AppHandle;

use crate::state::{Reply, beside_editor, with_editor};

#[tauri::command]
pub async fn switch_to(app: AppHandle, path: PathBuf) -> Reply<Update> {
    with_editor(&app, move |editor| editor.switch_to(&path)).await
}

#[tauri::command]
pub async fn course(app: AppHandle) -> Reply<CourseView> {
    beside_editor(&app, |editor| editor.course()).await
}

#[tauri::command]
pub async fn arc_modules(app: AppHandle) -> Reply<Option<ArcModules>> {
    beside_editor(&app, |editor| editor.arc_modules()).await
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
    beside_editor(&app, |editor| editor.upkeep(READER)).await
}

#[tauri::command]
pub async fn fix_in_course(app: AppHandle, path: PathBuf, cell: Option<usize>, message: String) -> Reply<Update> {
    with_editor(&app, move |editor| editor.fix_in_course(&path, cell, &message)).await
}
