//! Drafts that are left from a crash, and a lesson that has changed on disk.

use std::path::PathBuf;

use arcwright_editor::{Comparison, Editor, Keep, Recoverable, Recovered, Update};
use tauri::AppHandle;

use crate::state::{Reply, in_background, with_editor};

#[tauri::command]
pub async fn recoverable(app: AppHandle) -> Reply<Vec<Recoverable>> {
    let (offered, spent) = in_background(with_editor(&app, |editor| Ok(editor.recoverable())).await?).await?;
    for id in spent {
        discard_draft(app.clone(), id).await?;
    }
    Ok(offered)
}

#[tauri::command]
pub async fn recover(app: AppHandle, id: PathBuf) -> Reply<Recovered> {
    with_editor(&app, move |editor| editor.recover(&id)).await
}

#[tauri::command]
pub async fn discard_draft(app: AppHandle, id: PathBuf) -> Reply<()> {
    let discard = move |editor: &mut Editor| {
        editor.discard_draft(&id);
        Ok(())
    };
    with_editor(&app, discard).await
}

#[tauri::command]
pub async fn compare(app: AppHandle) -> Reply<Comparison> {
    in_background(with_editor(&app, |editor| editor.compare()).await?).await
}

#[tauri::command]
pub async fn settle(app: AppHandle, keep: Keep, seen: String) -> Reply<Update> {
    with_editor(&app, move |editor| editor.settle(keep, &seen)).await
}
