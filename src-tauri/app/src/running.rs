//! Kernels and completions. Cells are run through `act`.

use arcwright_editor::{Completions, KernelOption, SetupPlan};
use tauri::AppHandle;

use crate::state::{Reply, in_background, with_editor};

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
