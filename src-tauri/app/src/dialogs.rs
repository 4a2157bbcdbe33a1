//! The system's file dialogs. Each gives `None` if the author cancels.

use std::path::{Path, PathBuf};

use rfd::{AsyncFileDialog, FileHandle};
use tauri::{AppHandle, Manager};

use crate::state::AppState;

/// A dialog has to be created on the main thread, and would hang the window if it were awaited there.
async fn show<F>(
    app: &AppHandle,
    title: &'static str,
    ask: impl FnOnce(AsyncFileDialog) -> F + Send + 'static,
) -> Option<PathBuf>
where
    F: Future<Output = Option<FileHandle>> + Send + 'static,
{
    let (sender, receiver) = tokio::sync::oneshot::channel();
    let (folder, window) = (app.state::<AppState>().editor().folder(), app.get_webview_window("main")?);
    // With no folder GTK lists recent files, and there it does not accept a folder's typed path.
    let folder = folder.or_else(dirs::home_dir);
    let create = move || {
        let dialog = AsyncFileDialog::new().set_title(title).set_parent(&window);
        let _ = sender.send(ask(folder.into_iter().fold(dialog, AsyncFileDialog::set_directory)));
    };
    app.run_on_main_thread(create).ok()?;
    Some(receiver.await.ok()?.await?.path().to_owned())
}

pub async fn notebook(app: &AppHandle) -> Option<PathBuf> {
    show(app, "Open Lesson", |dialog| dialog.add_filter("Jupyter notebooks", &["ipynb"]).pick_file()).await
}

pub async fn outline(app: &AppHandle) -> Option<PathBuf> {
    let extensions = ["md", "markdown", "txt", "yaml", "yml"];
    show(app, "Open Outline", move |dialog| dialog.add_filter("Outlines, specs and drafts", &extensions).pick_file())
        .await
}

pub async fn folder(app: &AppHandle, title: &'static str) -> Option<PathBuf> {
    show(app, title, AsyncFileDialog::pick_folder).await
}

pub async fn image(app: &AppHandle) -> Option<PathBuf> {
    let extensions = ["png", "jpg", "jpeg", "gif", "webp", "svg"];
    show(app, "Insert Image", move |dialog| dialog.add_filter("Images", &extensions).pick_file()).await
}

pub async fn misconceptions(app: &AppHandle) -> Option<PathBuf> {
    let extensions = ["md", "markdown", "txt", "yaml", "yml", "json"];
    show(app, "Open Misconception Log", move |dialog| dialog.add_filter("Markdown or YAML", &extensions).pick_file())
        .await
}

/// `suggested` gives the name, and the folder if it has one.
pub async fn target(app: &AppHandle, title: &'static str, suggested: PathBuf) -> Option<PathBuf> {
    show(app, title, move |dialog| {
        let folder = suggested.parent().filter(|folder| Path::is_dir(folder));
        let dialog = folder.into_iter().fold(dialog, AsyncFileDialog::set_directory);
        dialog.set_file_name(suggested.file_name().unwrap_or_default().to_string_lossy()).save_file()
    })
    .await
}
