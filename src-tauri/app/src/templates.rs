//! File ▸ New from Template, and the example course.

use arcwright_editor::Update;
use arcwright_workspace::templates::NewNotebook;
use tauri::AppHandle;

use crate::dialogs;
use crate::state::{Reply, with_editor};

#[tauri::command]
pub async fn new_from_template(app: AppHandle, notebook: NewNotebook) -> Reply<Option<Update>> {
    let chosen = dialogs::target(&app, "Save the New Notebook", notebook.file_name().into()).await;
    with_editor(&app, move |editor| chosen.map(|path| editor.new_from_template(&notebook, &path)).transpose()).await
}

#[tauri::command]
pub async fn open_example(app: AppHandle) -> Reply<Update> {
    with_editor(&app, |editor| editor.open_example()).await
}
