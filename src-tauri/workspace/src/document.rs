//! A lesson that is being changed: its file, its undo history, and what is derived from it.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use arcwright_lesson::Lesson;
use arcwright_lesson::restructure::{Move, Moved};
use arcwright_notebook::{History, Notebook, Transaction};
use arcwright_scaffold::skeleton;
use serde::Serialize;
use ts_rs::TS;

use crate::batch::Batch;
use crate::files::fingerprint;
use crate::{Error, Result, files};

/// What another program has done to a file that is open here.
#[derive(Clone, Debug, PartialEq, Serialize, TS)]
#[serde(rename_all = "camelCase")]
pub enum OnDisk {
    Changed,
    Deleted,
    Unreadable(String),
}

pub struct Document {
    /// `None` until a new lesson is first saved.
    path: Option<PathBuf>,
    history: History,
    lesson: Arc<Lesson>,
    /// Of the file as it was last read or written. Its size and time can stay the same through a change.
    fingerprint: Option<u64>,
    is_format_3_on_disk: bool,
}

impl Document {
    pub fn untitled(notebook: Notebook) -> Self {
        Self {
            path: None,
            lesson: Arc::new(Lesson::new(notebook.clone())),
            fingerprint: None,
            is_format_3_on_disk: notebook.was_format_3(),
            history: History::new(notebook),
        }
    }

    pub fn open(path: &Path) -> Result<Self> {
        let bytes = files::read(path)?;
        let document = Self::untitled(files::parse_notebook(path, &bytes)?);
        Ok(Self { path: Some(path.into()), fingerprint: Some(fingerprint(&bytes)), ..document })
    }

    pub fn path(&self) -> Option<&Path> {
        self.path.as_deref()
    }

    pub fn is_at(&self, path: &Path) -> bool {
        self.path().is_some_and(|own| files::is_same_file(own, path))
    }

    pub fn fingerprint(&self) -> Option<u64> {
        self.fingerprint
    }

    pub fn name(&self) -> String {
        self.path().map_or("Untitled.ipynb".into(), files::name_of)
    }

    pub fn lesson(&self) -> &Arc<Lesson> {
        &self.lesson
    }

    pub fn notebook(&self) -> &Notebook {
        self.history.notebook()
    }

    pub fn history(&self) -> &History {
        &self.history
    }

    /// Saving will rewrite the whole file in format 4, and the author should hear that first.
    pub fn is_format_3_on_disk(&self) -> bool {
        self.is_format_3_on_disk
    }

    /// For a change that is saved without the author at hand to hear of the upgrade.
    pub fn refuse_format_3(&self) -> Result<()> {
        match self.path() {
            Some(path) if self.is_format_3_on_disk => {
                Err(Error::in_file(path, "it is in notebook format 3; open and save it first"))
            }
            _ => Ok(()),
        }
    }

    /// Every change comes through here, and is one undo step. `edited` is an edited clone of [`Self::notebook`].
    pub fn commit(&mut self, label: &str, edited: &Notebook) {
        self.commit_by(History::apply, label, edited);
    }

    /// Like [`Self::commit`], but joins the last step if it continues it.
    pub fn commit_more(&mut self, label: &str, edited: &Notebook) {
        self.commit_by(History::extend, label, edited);
    }

    /// The lesson is read first, so that a panic in that leaves the document as it was.
    fn commit_by(&mut self, apply: fn(&mut History, Transaction), label: &str, edited: &Notebook) {
        let lesson = Arc::new(self.lesson.after(edited.clone()));
        let transaction = Transaction::between(label, self.notebook(), edited);
        apply(&mut self.history, transaction);
        self.lesson = lesson;
    }

    /// Takes other content, and forgets every undo step.
    pub fn start_over(&mut self, notebook: Notebook) {
        self.lesson = Arc::new(self.lesson.after(notebook.clone()));
        self.history = History::new(notebook);
    }

    pub fn undo(&mut self) -> Option<Transaction> {
        let change = self.history.undo()?;
        self.read_lesson_again();
        Some(change)
    }

    pub fn redo(&mut self) -> Option<Transaction> {
        let change = self.history.redo()?;
        self.read_lesson_again();
        Some(change)
    }

    fn read_lesson_again(&mut self) {
        self.lesson = Arc::new(self.lesson.after(self.notebook().clone()));
    }

    pub fn make_move(&mut self, the_move: &Move) -> Result<Moved> {
        let mut moved = the_move.apply(&self.lesson)?;
        moved.notebook = skeleton::follow(&self.lesson, moved.notebook);
        self.commit("Move", &moved.notebook);
        Ok(moved)
    }

    /// From now on this is its file, and any content but that of this fingerprint is another program's change.
    pub fn assume_file(&mut self, path: Option<PathBuf>, fingerprint: Option<u64>) {
        self.path = path;
        self.fingerprint = fingerprint;
    }

    /// The notebook as it stands is what its file holds.
    pub fn mark_same_as_file(&mut self, fingerprint: u64, is_format_3: bool) {
        self.fingerprint = Some(fingerprint);
        self.is_format_3_on_disk = is_format_3;
        self.history.mark_saved();
    }

    /// It counts as unsaved until it is saved, whatever is undone.
    pub fn mark_unlike_file(&mut self) {
        self.history.forget_saved();
    }

    pub fn is_changed_on_disk(&self) -> Result<bool> {
        let Some(path) = self.path() else { return Ok(false) };
        let Some(bytes) = files::read_if_there(path)? else { return Ok(false) };
        Ok(Some(fingerprint(&bytes)) != self.fingerprint)
    }

    /// Refuses to write over a change that another program has made since.
    pub fn save(&mut self) -> Result<()> {
        let batch = Batch::default();
        let written = self.stage(&batch)?;
        batch.commit()?;
        self.mark_same_as_file(written, false);
        Ok(())
    }

    /// Like [`Self::save`], as a part of a larger change. Returns the new fingerprint.
    pub(crate) fn stage(&self, batch: &Batch) -> Result<u64> {
        let path = self.path().ok_or_else(|| Error::refused("this lesson has no file yet"))?;
        let bytes = self.notebook().to_bytes();
        batch.write(path, &bytes)?;
        // After the slow part, to leave another program the least time.
        if self.is_changed_on_disk()? {
            return Err(Error::ChangedOnDisk(path.into()));
        }
        Ok(fingerprint(&bytes))
    }

    /// Writes over whatever is there.
    pub fn save_as(&mut self, path: &Path) -> Result<()> {
        let bytes = self.notebook().to_bytes();
        files::write(path, &bytes)?;
        self.path = Some(path.into());
        self.mark_same_as_file(fingerprint(&bytes), false);
        Ok(())
    }
}
