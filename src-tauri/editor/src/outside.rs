//! A lesson whose file another program has changed: reloading it, or comparing the two and keeping either or both.

use std::path::PathBuf;

use arcwright_notebook::Notebook;
use arcwright_workspace::OnDisk;
use arcwright_workspace::{Error, Result, files, matching};
use serde::{Deserialize, Serialize};
use ts_rs::TS;

use super::{Editor, Notice, Update};
use crate::Difference;
use crate::watch::{Found, Watched};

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

/// From a file's notebook to another version of it.
pub(super) fn difference(file: &Notebook, own: Notebook) -> Difference {
    Difference::between(file, &matching::as_edit_of(file, own))
}

fn name_of(found: &Found) -> String {
    match found {
        Found::Changed { fingerprint, .. } | Found::Unreadable { fingerprint: Some(fingerprint), .. } => {
            fingerprint.to_string()
        }
        _ => String::new(),
    }
}

impl Editor {
    /// Gives a notice if the lesson in view was reloaded.
    pub(super) fn take_in(&mut self, watched: &Watched, found: Found) -> Option<Notice> {
        // If it was saved since the look, another look is on its way.
        let (nth, document) = self.documents().enumerate().find(|(_, it)| Watched::of(it).as_ref() == Some(watched))?;
        document.on_disk = match found {
            Found::Same => None,
            Found::Deleted => Some(OnDisk::Deleted),
            Found::Unreadable { error, .. } => Some(OnDisk::Unreadable(error.to_string())),
            Found::Changed { .. } if document.history().is_modified() => Some(OnDisk::Changed),
            Found::Changed { notebook, fingerprint } => {
                document.reload(notebook, fingerprint);
                let title = format!("Reloaded {}, which another program changed", document.name());
                let notice = Notice { title, can_undo: document.history().undo_label().is_some(), ..Notice::default() };
                self.before_typing.take_if(|_| nth == 0);
                return (nth == 0).then_some(notice);
            }
        };
        None
    }

    fn watched(&self) -> Result<Watched> {
        Watched::of(self.document()?).ok_or_else(|| Error::refused("this lesson has no file yet"))
    }

    /// Returns the work rather than doing it, since it reads the whole file.
    pub fn compare(&self) -> Result<impl FnOnce() -> Comparison + use<>> {
        let (file, own) = (Watched { known: None, ..self.watched()? }, self.document()?.draft());
        Ok(move || {
            let found = file.look();
            let seen = name_of(&found);
            let (difference, trouble) = match found {
                Found::Changed { notebook, .. } => (difference(&notebook, own), None),
                Found::Unreadable { error, .. } => (Difference::default(), Some(error.to_string())),
                Found::Same | Found::Deleted => (Difference::default(), Some("the file is no longer there".into())),
            };
            Comparison { difference, trouble, seen }
        })
    }

    /// `seen` is from the [`Comparison`] that the author chose by.
    pub fn settle(&mut self, keep: Keep, seen: &str) -> Result<Update> {
        let file = Watched { known: None, ..self.watched()? };
        let found = file.look();
        if name_of(&found) != seen {
            return Err(Error::ChangedOnDisk(file.path));
        }
        if keep == Keep::Mine {
            return self.save(true);
        }
        self.finish_typing()?;
        let (copy, document) = (copy_beside(&file.path), self.document_mut()?);
        let title = format!("Your version is in {}", files::name_of(&copy));
        let notice = match found {
            Found::Changed { notebook, fingerprint } if keep == Keep::Theirs => {
                document.reload(notebook, fingerprint);
                Notice::undoable("Took the file’s version".into())
            }
            Found::Changed { notebook, fingerprint } => {
                files::write(&copy, &document.draft().to_bytes())?;
                document.reload(notebook, fingerprint);
                Notice { title, details: vec!["The file’s version is open here.".into()], ..Notice::default() }
            }
            _ if keep == Keep::Both => {
                document.save_as(&copy)?;
                Notice { title, details: vec!["It is open here.".into()], ..Notice::default() }
            }
            _ => return Err(Error::in_file(&file.path, "there is no version of it that can be opened")),
        };
        Ok(Update { notice: Some(notice), ..self.update() })
    }
}

/// A free name for the author's version of a file.
pub(super) fn copy_beside(path: &std::path::Path) -> PathBuf {
    let stem = path.file_stem().unwrap_or_default().to_string_lossy();
    let named = |nth: u32| {
        let name = if nth == 1 { format!("{stem} (my version)") } else { format!("{stem} (my version {nth})") };
        path.with_file_name(name).with_added_extension(path.extension().unwrap_or_default())
    };
    (1..).map(named).find(|it| it.symlink_metadata().is_err()).unwrap_or_default()
}
