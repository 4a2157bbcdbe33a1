//! A lesson whose file another program has changed: comparing the two, and keeping either or both.

use std::path::{Path, PathBuf};

use arcwright_workspace::{Error, Result, files};
use serde::{Deserialize, Serialize};
use ts_rs::TS;

use super::saving::{self, SaveTo};
use crate::update::Notice;
use crate::watch::FileState;
use crate::{Backend, Difference, Update};

#[derive(Debug, Serialize, TS)]
pub struct Comparison {
    /// From the file to the author's version.
    pub difference: Difference,
    /// Why the file's version cannot be used.
    pub trouble: Option<String>,
    /// Names what was on disk, so that a choice is never applied to a later change.
    pub seen: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Deserialize, TS)]
#[serde(rename_all = "camelCase")]
pub enum Keep {
    Mine,
    Theirs,
    /// The file stays, and the author's version is written beside it.
    Both,
}

fn no_file() -> Error {
    Error::refused("this lesson has no file yet")
}

pub fn compare(backend: &Backend) -> Result<Comparison> {
    let snapshot = backend.snapshot()?;
    let file = FileState::of(snapshot.file().ok_or_else(no_file)?);
    let mut comparison = Comparison { difference: Difference::default(), trouble: None, seen: file.token() };
    match file {
        FileState::Changed { notebook, .. } => {
            comparison.difference = Difference::from_file(&notebook, snapshot.lesson.notebook().clone());
        }
        FileState::Unreadable { error, .. } => comparison.trouble = Some(error.to_string()),
        FileState::Same | FileState::Deleted => comparison.trouble = Some("the file is no longer there".into()),
    }
    Ok(comparison)
}

/// `seen` is from the [`Comparison`] that the author chose by.
pub fn keep_version(backend: &Backend, keep: Keep, seen: String) -> Result<Update> {
    let editor = &mut *backend.editor();
    let lesson = editor.lessons.in_view_mut()?;
    let path = lesson.path().ok_or_else(no_file)?.to_owned();
    if keep == Keep::Mine {
        return saving::save_in_view(editor, SaveTo::OverChange { path, seen });
    }
    let file = FileState::of(&path);
    if file.token() != seen {
        return Err(Error::ChangedOnDisk(path));
    }
    lesson.finish_typing();
    let copy = name_for_own_version(&path);
    let kept_both = Notice::new(format!("Your version is in {}", files::name_of(&copy)));
    let notice = match (file, keep) {
        (FileState::Changed { notebook, fingerprint }, Keep::Theirs) => {
            lesson.reload(notebook, fingerprint);
            Notice::undoable("Took the file’s version")
        }
        (FileState::Changed { notebook, fingerprint }, _) => {
            files::write(&copy, &lesson.notebook().to_bytes())?;
            lesson.reload(notebook, fingerprint);
            kept_both.with_detail("The file’s version is open here.")
        }
        (_, Keep::Both) => {
            lesson.save_as(&copy, &mut editor.preferences)?;
            kept_both.with_detail("It is open here.")
        }
        _ => return Err(Error::in_file(&path, "there is no version of it that can be opened")),
    };
    Ok(Update { notice: Some(notice), ..editor.update() })
}

/// A free name beside the file.
pub(super) fn name_for_own_version(path: &Path) -> PathBuf {
    let stem = path.file_stem().unwrap_or_default().to_string_lossy();
    let extension = path.extension().unwrap_or_default();
    let mut copy = path.with_file_name(format!("{stem} (my version)")).with_added_extension(extension);
    let mut number = 1;
    while copy.symlink_metadata().is_ok() {
        number += 1;
        copy = path.with_file_name(format!("{stem} (my version {number})")).with_added_extension(extension);
    }
    copy
}
