//! The commands of Build from Outline.

use std::path::PathBuf;

use arcwright_editor::{BuildPreview, Update};
use tauri::AppHandle;

use crate::dialogs;
use crate::state::{Reply, in_background, with_editor};

#[tauri::command]
pub async fn choose_build_source(app: AppHandle) -> Option<PathBuf> {
    dialogs::outline(&app).await
}

#[tauri::command]
pub async fn choose_build_target(app: AppHandle, suggested: PathBuf) -> Option<PathBuf> {
    dialogs::target(&app, "Build Lesson As", suggested).await
}

#[tauri::command]
pub async fn preview_build(
    app: AppHandle,
    source: PathBuf,
    target: Option<PathBuf>,
    seen: Option<String>,
) -> Reply<Option<BuildPreview>> {
    let work = with_editor(&app, move |editor| Ok(editor.preview_build(&source, target.as_deref(), seen))).await?;
    Ok(in_background(work).await??)
}

#[tauri::command]
pub async fn build_from_source(app: AppHandle, source: PathBuf, target: Option<PathBuf>) -> Reply<Update> {
    with_editor(&app, move |editor| editor.build_lesson(&source, target.as_deref())).await
}
