//! The editor's commands for the preview and the HTML export.

use arcwright_assets::READER;
use arcwright_workspace::editor::{ExportOutcome, Scripts};
use arcwright_workspace::export::HtmlOptions;
use tauri::AppHandle;

use crate::state::{Reply, failure, in_background, with_editor};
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
pub async fn export_html(app: AppHandle, options: HtmlOptions, course: bool) -> Reply<Option<ExportOutcome>> {
    let mut path = None;
    if !course {
        let suggested = with_editor(&app, move |editor| editor.html_path(options)).await?;
        let Some(chosen) = dialogs::target(&app, "Export HTML", suggested).await else { return Ok(None) };
        path = Some(chosen);
    }
    let work = with_editor(&app, move |editor| editor.html(path.as_deref(), options, READER)).await?;
    let pages = in_background(work).await??;
    with_editor(&app, |editor| editor.export_html(pages).map(Some)).await
}
