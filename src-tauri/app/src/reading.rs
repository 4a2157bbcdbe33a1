//! The editor's commands for the preview and the HTML export.

use std::path::PathBuf;

use arcwright_assets::READER;
use arcwright_editor::{ExportOutcome, Scripts};
use arcwright_workspace::export::HtmlOptions;
use tauri::AppHandle;

use crate::state::{Reply, beside_editor, failure, in_background, with_editor};
use crate::{dialogs, preview};

#[tauri::command]
pub async fn open_preview(app: AppHandle) -> Reply<()> {
    let shown = with_editor(&app, |editor| editor.preview()).await?;
    in_background(move || preview::open(&app, shown)).await?.map_err(failure)
}

#[tauri::command]
pub async fn scripts(app: AppHandle) -> Reply<Scripts> {
    with_editor(&app, |editor| editor.scripts()).await
}

#[tauri::command]
pub async fn allow_scripts(app: AppHandle, allowed: bool) -> Reply<()> {
    with_editor(&app, move |editor| editor.allow_scripts(allowed)).await
}

#[tauri::command]
pub async fn choose_html_target(app: AppHandle, options: HtmlOptions) -> Reply<Option<PathBuf>> {
    let suggested = with_editor(&app, move |editor| editor.html_path(options)).await?;
    Ok(dialogs::target(&app, "Export HTML", suggested).await)
}

/// The lesson's page, or without a path the site of its course.
#[tauri::command]
pub async fn export_html(app: AppHandle, options: HtmlOptions, path: Option<PathBuf>) -> Reply<ExportOutcome> {
    let pages = beside_editor(&app, move |editor| editor.html(path.as_deref(), options, READER)).await?;
    with_editor(&app, |editor| editor.export_html(pages)).await
}
