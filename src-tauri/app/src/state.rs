use std::sync::{Arc, Mutex, MutexGuard};

use arcwright_editor::{Editor, Failure};
use arcwright_workspace::lock;
use tauri::{AppHandle, Emitter, Manager};

pub type Reply<T> = Result<T, Failure>;

pub struct AppState {
    editor: Mutex<Editor>,
}

impl AppState {
    pub fn new(app: AppHandle) -> Self {
        let wake = Arc::new(move || drop(app.emit_to("main", "wake", ())));
        let config_folder = dirs::config_dir().unwrap_or_else(std::env::temp_dir).join("arcwright");
        let data_folder = dirs::data_local_dir().map_or_else(|| config_folder.clone(), |it| it.join("arcwright"));
        let mut editor = Editor::new(&config_folder, wake);
        editor.guard(&data_folder.join("drafts"));
        Self { editor: Mutex::new(editor) }
    }

    pub fn editor(&self) -> MutexGuard<'_, Editor> {
        lock(&self.editor)
    }

    pub fn has_unsaved_work(&self) -> bool {
        let editor = self.editor();
        editor.has_unsaved_edits() || editor.has_unsaved_plan()
    }
}

pub fn failure(message: impl ToString) -> Failure {
    Failure { message: message.to_string(), is_changed_on_disk: false }
}

/// Runs work off the window's thread. A panic becomes a message, and the window goes on.
pub async fn in_background<T: Send + 'static>(work: impl FnOnce() -> T + Send + 'static) -> Reply<T> {
    Ok(tauri::async_runtime::spawn_blocking(|| arcwright_workspace::contain(work)).await.map_err(failure)??)
}

pub async fn with_editor<T: Send + 'static>(
    app: &AppHandle,
    work: impl FnOnce(&mut Editor) -> arcwright_workspace::Result<T> + Send + 'static,
) -> Reply<T> {
    let app = app.clone();
    let locked = move || {
        let state = app.state::<AppState>();
        let mut editor = state.editor();
        #[cfg(debug_assertions)]
        panic_for_a_test();
        work(&mut editor)
    };
    Ok(in_background(locked).await??)
}

/// For slow work: the editor only prepares it, and is free again while it runs.
pub async fn beside_editor<T, Work>(
    app: &AppHandle,
    prepare: impl FnOnce(&mut Editor) -> arcwright_workspace::Result<Work> + Send + 'static,
) -> Reply<T>
where
    T: Send + 'static,
    Work: FnOnce() -> arcwright_workspace::Result<T> + Send + 'static,
{
    Ok(in_background(with_editor(app, prepare).await?).await??)
}

/// No input is known to cause a panic, so the test of one names a file, and commands panic while it exists.
#[cfg(debug_assertions)]
fn panic_for_a_test() {
    let switch = std::env::var_os("ARCWRIGHT_PANIC_WHILE");
    assert!(!switch.is_some_and(|it| std::path::Path::new(&it).exists()), "a test asked for it");
}
