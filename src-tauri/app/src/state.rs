use std::path::PathBuf;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use arcwright_workspace::editor::{Editor, Failure};
use tauri::{AppHandle, Emitter, Manager};

pub type Reply<T> = Result<T, Failure>;

pub struct AppState {
    editor: Mutex<Editor>,
    /// The path on the command line, until the page has started.
    argument: Mutex<Option<PathBuf>>,
}

/// A change reaches the notebook whole or not at all, so a panic leaves nothing half done behind a lock.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl AppState {
    pub fn new(app: AppHandle, argument: Option<PathBuf>) -> Self {
        let wake = Arc::new(move || drop(app.emit_to("main", "wake", ())));
        let config_folder = dirs::config_dir().unwrap_or_else(std::env::temp_dir).join("arcwright");
        Self { editor: Mutex::new(Editor::new(&config_folder, wake)), argument: Mutex::new(argument) }
    }

    pub fn editor(&self) -> MutexGuard<'_, Editor> {
        lock(&self.editor)
    }

    pub fn take_argument(&self) -> Option<PathBuf> {
        lock(&self.argument).take()
    }
}

pub fn failure(message: impl ToString) -> Failure {
    Failure { message: message.to_string(), is_changed_on_disk: false }
}

/// Runs work off the window's thread. A panic becomes a message, and the window goes on.
pub async fn in_background<T: Send + 'static>(work: impl FnOnce() -> T + Send + 'static) -> Reply<T> {
    let result = tauri::async_runtime::spawn_blocking(work).await;
    result.map_err(|error| failure(format!("an internal error stopped this step; your edits are still here ({error})")))
}

pub async fn with_editor<T: Send + 'static>(
    app: &AppHandle,
    work: impl FnOnce(&mut Editor) -> arcwright_workspace::Result<T> + Send + 'static,
) -> Reply<T> {
    let app = app.clone();
    Ok(in_background(move || work(&mut app.state::<AppState>().editor())).await??)
}
