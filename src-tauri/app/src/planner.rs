//! What the planner's screen can call.

use std::path::PathBuf;

use arcwright_workspace::Error;
use arcwright_workspace::editor::Update;
use arcwright_workspace::planning::{self, ChapterChange, PlanDraft, PlanView};
use tauri::AppHandle;

use crate::dialogs;
use crate::state::{Reply, in_background, with_editor};

/// With no folder, the author is asked for one.
#[tauri::command]
pub async fn open_plan(app: AppHandle, folder: Option<PathBuf>) -> Reply<Option<PlanView>> {
    let folder = if folder.is_some() { folder } else { dialogs::folder(&app, "Choose the Course’s Folder").await };
    Ok(in_background(move || folder.map(|it| PlanDraft::open(&it)).transpose()).await??)
}

#[tauri::command]
pub async fn save_plan(draft: PlanDraft, change: Option<ChapterChange>, overwrite: bool) -> Reply<PlanView> {
    Ok(in_background(move || draft.save(change, overwrite)).await??)
}

/// Gives the reason, if a spec may not be changed unasked.
#[tauri::command]
pub async fn write_specs(outline: PathBuf, force: bool) -> Reply<Option<String>> {
    match in_background(move || planning::write_specs(&outline, None, force)).await? {
        Err(error @ Error::Protected { .. }) => Ok(Some(error.to_string())),
        other => Ok(other.map(|_| None)?),
    }
}

#[tauri::command]
pub async fn build_chapter(app: AppHandle, outline: PathBuf, number: String) -> Reply<Update> {
    with_editor(&app, move |editor| {
        let (spec, lesson) = planning::chapter_files(&outline, &number)?;
        editor.build_lesson(&spec, Some(&lesson))
    })
    .await
}
