//! The scaffold pane and its forms.

use arcwright_editor::{ScaffoldPreview, ScaffoldView};
use arcwright_workspace::CellKey;
use arcwright_workspace::scaffold::{FailureSpec, Pass, Spec};
use tauri::AppHandle;

use crate::state::{Reply, beside_editor, with_editor};
use crate::{dialogs, stopping};

#[tauri::command]
pub async fn scaffolds(app: AppHandle) -> Reply<ScaffoldView> {
    beside_editor(&app, |editor| editor.scaffolds()).await
}

#[tauri::command]
pub async fn scaffold_form(app: AppHandle, pass: Pass, cells: Vec<CellKey>) -> Reply<Spec> {
    with_editor(&app, move |editor| editor.scaffold_form(pass, &cells)).await
}

#[tauri::command]
pub async fn preview_scaffold(app: AppHandle, spec: Spec) -> Reply<ScaffoldPreview> {
    beside_editor(&app, move |editor| editor.preview_scaffold(spec)).await
}

#[tauri::command]
pub async fn capture_failure(app: AppHandle, spec: FailureSpec) -> Reply<FailureSpec> {
    let is_stopped = stopping::signal();
    beside_editor(&app, move |editor| editor.capture(spec, is_stopped)).await
}

#[tauri::command]
pub async fn choose_misconceptions(app: AppHandle) -> Reply<bool> {
    let Some(path) = dialogs::misconceptions(&app).await else { return Ok(false) };
    with_editor(&app, move |editor| editor.load_misconceptions(&path).map(|()| true)).await
}
