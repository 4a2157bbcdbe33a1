//! What the planner's screen can call.

use std::path::PathBuf;

use arcwright_editor::{Comparison, Keep, Update};
use arcwright_workspace::Error;
use arcwright_workspace::planning::{self, ChapterChange, PlanDraft, PlanView};
use tauri::AppHandle;

use crate::dialogs;
use crate::state::{Reply, in_background, with_editor};

/// With no folder, the author is asked for one.
#[tauri::command]
pub async fn open_plan(app: AppHandle, folder: Option<PathBuf>) -> Reply<Option<PlanView>> {
    let folder = if folder.is_some() { folder } else { dialogs::folder(&app, "Choose the Course’s Folder").await };
    with_editor(&app, move |editor| folder.map(|it| editor.open_plan(&it)).transpose()).await
}

#[tauri::command]
pub async fn save_plan(app: AppHandle, draft: PlanDraft, change: Option<ChapterChange>) -> Reply<PlanView> {
    with_editor(&app, move |editor| editor.save_plan(draft, change)).await
}

#[tauri::command]
pub async fn leave_plan(app: AppHandle) -> Reply<()> {
    with_editor(&app, |editor| {
        editor.leave_plan();
        Ok(())
    })
    .await
}

#[tauri::command]
pub async fn compare_plan(app: AppHandle) -> Reply<Comparison> {
    with_editor(&app, |editor| editor.compare_plan()).await
}

#[tauri::command]
pub async fn settle_plan(app: AppHandle, keep: Keep, seen: String) -> Reply<(PlanView, Option<String>)> {
    with_editor(&app, move |editor| editor.settle_plan(keep, &seen)).await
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
