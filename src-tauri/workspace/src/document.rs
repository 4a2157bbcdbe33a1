//! An open lesson: its file, its undo history, and what is derived from it.

use std::hash::Hasher;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use arcwright_lesson::Lesson;
use arcwright_lesson::restructure::{Move, Moved};
use arcwright_notebook::{History, Notebook, Transaction};

use arcwright_scaffold::skeleton;

use crate::{Error, Result, files};

pub struct Document {
    /// `None` until a new lesson is first saved.
    path: Option<PathBuf>,
    history: History,
    lesson: Arc<Lesson>,
    /// Of the file as it was last read or written. Its size and time can stay the same through a change.
    fingerprint: Option<u64>,
    is_format_3_on_disk: bool,
}

fn fingerprint(bytes: &[u8]) -> u64 {
    let mut hasher = rustc_hash::FxHasher::default();
    hasher.write(bytes);
    hasher.finish()
}

impl Document {
    pub fn untitled(notebook: Notebook) -> Self {
        let (lesson, is_format_3_on_disk) = (Arc::new(Lesson::new(notebook.clone())), notebook.was_format_3());
        Self { path: None, history: History::new(notebook), lesson, fingerprint: None, is_format_3_on_disk }
    }

    pub fn open(path: &Path) -> Result<Self> {
        let bytes = files::read(path)?;
        let document = Self::untitled(files::parse_notebook(path, &bytes)?);
        Ok(Self { path: Some(path.into()), fingerprint: Some(fingerprint(&bytes)), ..document })
    }

    pub fn path(&self) -> Option<&Path> {
        self.path.as_deref()
    }

    pub fn name(&self) -> String {
        self.path().map_or("Untitled.ipynb".into(), files::name_of)
    }

    pub fn lesson(&self) -> &Arc<Lesson> {
        &self.lesson
    }

    pub fn history(&self) -> &History {
        &self.history
    }

    /// Saving will rewrite the whole file in format 4, and the author should hear that first.
    pub fn is_format_3_on_disk(&self) -> bool {
        self.is_format_3_on_disk
    }

    /// For a change that is saved without the author at hand to hear of the upgrade.
    pub(crate) fn refuse_format_3(&self) -> Result<()> {
        match self.path().filter(|_| self.is_format_3_on_disk) {
            Some(path) => Err(Error::in_file(path, "it is in notebook format 3; open and save it first")),
            None => Ok(()),
        }
    }

    /// A clone of the notebook to edit, and then hand to [`Self::commit`].
    pub fn draft(&self) -> Notebook {
        self.history.notebook().clone()
    }

    /// Every change comes through here, and is one undo step.
    pub fn commit(&mut self, label: &str, draft: &Notebook) {
        let transaction = Transaction::between(label, self.history.notebook(), draft);
        self.change_history(|history| history.apply(transaction));
    }

    /// Like [`Self::commit`], but joins the last step if it continues it.
    pub fn commit_more(&mut self, label: &str, draft: &Notebook) {
        let transaction = Transaction::between(label, self.history.notebook(), draft);
        self.change_history(|history| history.extend(transaction));
    }

    pub fn undo(&mut self) -> Option<Transaction> {
        self.change_history(History::undo)
    }

    pub fn redo(&mut self) -> Option<Transaction> {
        self.change_history(History::redo)
    }

    fn change_history<T>(&mut self, change: impl FnOnce(&mut History) -> T) -> T {
        let result = change(&mut self.history);
        self.lesson = Arc::new(self.lesson.after(self.draft()));
        result
    }

    pub fn make_move(&mut self, the_move: &Move) -> Result<Moved> {
        let mut moved = the_move.apply(&self.lesson)?;
        moved.notebook = skeleton::follow(&self.lesson, moved.notebook);
        self.commit("Move", &moved.notebook);
        Ok(moved)
    }

    pub(crate) fn is_changed_on_disk(&self) -> Result<bool> {
        let bytes = self.path().map(files::read_if_there).transpose()?.flatten();
        Ok(bytes.is_some_and(|bytes| Some(fingerprint(&bytes)) != self.fingerprint))
    }

    /// Its file has moved, and if it was `rewritten`, only the texts of its cells have changed. That is one undo step.
    pub(crate) fn follow_file(&mut self, path: &Path, rewritten: Option<&Notebook>, was_current: bool) -> Result<()> {
        self.path = Some(path.into());
        match rewritten {
            _ if !was_current => *self = Self::open(path)?,
            Some(rewritten) => {
                let mut draft = self.draft();
                for (cell, new) in
                    draft.cells.iter_mut().zip(&rewritten.cells).filter(|(old, new)| old.source() != new.source())
                {
                    *cell = cell.with_source(new.source());
                }
                self.commit("Move Module", &draft);
                self.history.mark_saved();
                self.fingerprint = Some(fingerprint(&rewritten.to_bytes()));
            }
            None => {}
        }
        Ok(())
    }

    /// Refuses to write over a change that another program has made since.
    pub fn save(&mut self) -> Result<()> {
        let path = self.path.clone().ok_or_else(|| Error::refused("this lesson has no file yet"))?;
        if self.is_changed_on_disk()? {
            return Err(Error::ChangedOnDisk(path));
        }
        self.save_as(&path)
    }

    /// Writes over whatever is there.
    pub fn save_as(&mut self, path: &Path) -> Result<()> {
        let bytes = self.history.notebook().to_bytes();
        files::write(path, &bytes)?;
        (self.path, self.fingerprint, self.is_format_3_on_disk) = (Some(path.into()), Some(fingerprint(&bytes)), false);
        self.history.mark_saved();
        Ok(())
    }
}
