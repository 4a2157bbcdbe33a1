//! Opening, editing and saving. In every file, a command that opens a dialog gives `None` if the author cancels it.

use std::path::PathBuf;

use arcwright_editor::{
    Action, Dragged, DropPreview, DropTarget, Editor, Failure, Followed, Matches, Piece, Query, Rendered, Update,
};
use arcwright_workspace::CellKey;
use arcwright_workspace::details::Details;
use serde::Deserialize;
use tauri::{AppHandle, Manager};

use crate::state::{Reply, failure, in_background, with_editor};
use crate::{clipboard, dialogs};

const CHOOSE_COURSE: &str = "Choose a Folder of Lessons";

/// The state to begin with, and why the path on the command line did not open, if it did not.
#[tauri::command]
pub async fn start(app: AppHandle) -> Reply<(Update, Option<Failure>)> {
    let argument = app.state::<crate::system::ToOpen>().take();
    with_editor(&app, |editor| match argument.map(|path| editor.open(&path)).transpose() {
        Ok(opened) => Ok((opened.unwrap_or_else(|| editor.snapshot()), None)),
        Err(error) => Ok((editor.snapshot(), Some(error.into()))),
    })
    .await
}

#[tauri::command]
pub async fn open(app: AppHandle, path: PathBuf) -> Reply<Update> {
    with_editor(&app, move |editor| editor.open(&path)).await
}

#[tauri::command]
pub async fn choose_and_open(app: AppHandle, folder: bool) -> Reply<Option<Update>> {
    let chosen = if folder { dialogs::folder(&app, CHOOSE_COURSE).await } else { dialogs::notebook(&app).await };
    with_editor(&app, |editor| chosen.map(|path| editor.open(&path)).transpose()).await
}

#[tauri::command]
pub async fn new_lesson(app: AppHandle) -> Reply<Update> {
    with_editor(&app, |editor| Ok(editor.new_lesson())).await
}

#[tauri::command]
pub async fn close_lesson(app: AppHandle) -> Reply<Update> {
    with_editor(&app, |editor| Ok(editor.close())).await
}

#[tauri::command]
pub async fn clear_recent(app: AppHandle) -> Reply<Update> {
    with_editor(&app, |editor| Ok(editor.clear_recent())).await
}

#[tauri::command]
pub async fn save(app: AppHandle) -> Reply<Update> {
    with_editor(&app, |editor| editor.save(false)).await
}

#[tauri::command]
pub async fn save_as(app: AppHandle) -> Reply<Option<Update>> {
    let name = with_editor(&app, |editor| Ok(editor.document()?.name())).await?;
    let chosen = dialogs::target(&app, "Save Lesson As", name.into()).await;
    with_editor(&app, |editor| chosen.map(|path| editor.save_as(&path)).transpose()).await
}

#[tauri::command]
pub async fn act(app: AppHandle, action: Action) -> Reply<Update> {
    with_editor(&app, |editor| editor.act(action)).await
}

#[tauri::command]
pub async fn render(app: AppHandle, wanted: Vec<(CellKey, Piece)>) -> Reply<Vec<Rendered>> {
    in_background(with_editor(&app, |editor| editor.render(wanted)).await?).await
}

#[tauri::command]
pub async fn preview_drop(app: AppHandle, what: Dragged, to: DropTarget) -> Reply<DropPreview> {
    with_editor(&app, move |editor| editor.preview_drop(&what, &to)).await
}

#[tauri::command]
pub async fn find(app: AppHandle, query: Query) -> Reply<Matches> {
    with_editor(&app, move |editor| editor.find(&query)).await
}

#[tauri::command]
pub async fn follow_link(app: AppHandle, url: String, text: String) -> Reply<Followed> {
    let followed = with_editor(&app, move |editor| editor.follow_link(&url, &text)).await?;
    if let Followed::Web(url) = &followed {
        open::that_detached(url).map_err(|error| failure(format!("no browser could be started for {url}: {error}")))?;
    }
    Ok(followed)
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum ImageSource {
    Clipboard,
    Dialog,
    File(PathBuf),
}

#[tauri::command]
pub async fn attach_image(
    app: AppHandle,
    source: ImageSource,
    cell: Option<CellKey>,
    selection: Option<(usize, usize)>,
) -> Reply<Option<Update>> {
    let path = match source {
        ImageSource::Dialog => dialogs::image(&app).await,
        ImageSource::File(path) => Some(path),
        ImageSource::Clipboard => {
            let Some(image) = in_background(clipboard::image).await? else { return Ok(None) };
            return with_editor(&app, move |editor| editor.attach_image(cell, selection, "image.png", image).map(Some))
                .await;
        }
    };
    with_editor(&app, move |editor| path.map(|path| editor.attach_image_file(cell, selection, &path)).transpose()).await
}

#[tauri::command]
pub async fn choose_course_folder(app: AppHandle) -> Reply<bool> {
    let Some(folder) = dialogs::folder(&app, CHOOSE_COURSE).await else { return Ok(false) };
    with_editor(&app, move |editor| editor.set_course_root(&folder).map(|()| true)).await
}

/// The page has asked about what is unsaved, so its drafts go.
#[tauri::command]
pub async fn quit(app: AppHandle) {
    let discard = |editor: &mut Editor| {
        editor.shut_down(true);
        Ok(())
    };
    let _ = with_editor(&app, discard).await;
    app.exit(0);
}

#[tauri::command]
pub async fn details(app: AppHandle) -> Reply<Details> {
    with_editor(&app, |editor| editor.details()).await
}

#[tauri::command]
pub async fn poll(app: AppHandle) -> Reply<Update> {
    with_editor(&app, |editor| editor.catch_up()).await
}
