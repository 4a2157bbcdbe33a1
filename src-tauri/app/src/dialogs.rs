//! The system's file dialogs.

use std::path::PathBuf;
use std::pin::Pin;

use arcwright_editor::shell::{PathDialog, WantedPath};
use arcwright_log::OrLog;
use rfd::{AsyncFileDialog, FileHandle};
use tauri::{AppHandle, Manager, WebviewWindow};

type Choice = Pin<Box<dyn Future<Output = Option<FileHandle>> + Send>>;

/// Blocks until the author has chosen, and gives `None` if they cancel.
pub fn choose_path(app: &AppHandle, dialog: PathDialog) -> Option<PathBuf> {
    let window = app.get_webview_window("main")?;
    let (sender, shown) = tokio::sync::oneshot::channel();
    // A dialog has to be created on the main thread, and would hang the window if it were awaited there.
    app.run_on_main_thread(move || drop(sender.send(show(&window, dialog)))).or_log("show a file dialog")?;
    let chosen = tauri::async_runtime::block_on(shown.blocking_recv().or_log("make a file dialog")?)?;
    Some(chosen.path().to_owned())
}

fn show(window: &WebviewWindow, PathDialog { title, wanted, folder }: PathDialog) -> Choice {
    let mut dialog = AsyncFileDialog::new().set_title(title).set_parent(window);
    // With no folder GTK lists recent files, and there it does not accept a folder's typed path.
    if let Some(folder) = folder.or_else(dirs::home_dir) {
        dialog = dialog.set_directory(folder);
    }
    match wanted {
        WantedPath::Folder => Box::pin(dialog.pick_folder()),
        WantedPath::ExistingFile { kind, extensions } => Box::pin(dialog.add_filter(kind, extensions).pick_file()),
        WantedPath::NewFile { name } => Box::pin(dialog.set_file_name(name).save_file()),
    }
}
