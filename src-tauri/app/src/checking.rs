//! Findings, their fixes and the report.

use arcwright_editor::Difference;
use arcwright_editor::{Editor, FixChoice, Problems};
use tauri::AppHandle;

use crate::state::{Reply, in_background, with_editor};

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
