//! An open lesson: its file, its undo history, and what is derived from it.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering};

use arcwright_export::stamp;
use arcwright_lesson::Lesson;
use arcwright_lesson::restructure::{Move, Moved};
use arcwright_notebook::{History, Notebook, Transaction};
use arcwright_render::reader;
use arcwright_scaffold::skeleton;

use serde::Serialize;
use ts_rs::TS;

use crate::batch::Batch;
use crate::files::fingerprint;
use crate::{Error, Result, files, matching};

/// Above this size a reload that loses no edit is not an undo step, since each step would keep a whole file in memory.
const LARGEST_KEPT_FOR_UNDO: usize = 16 << 20;

/// What another program has done to a file that is open here.
#[derive(Clone, Debug, PartialEq, Serialize, TS)]
#[serde(rename_all = "camelCase")]
pub enum OnDisk {
    Changed,
    Deleted,
    Unreadable(String),
}

pub struct Document {
    /// Tells it from every other document of this process. It counts from 1.
    number: u32,
    pub on_disk: Option<OnDisk>,
    /// `None` until a new lesson is first saved.
    path: Option<PathBuf>,
    history: History,
    lesson: Arc<Lesson>,
    /// Of the file as it was last read or written. Its size and time can stay the same through a change.
    fingerprint: Option<u64>,
    /// A digest of its scripts as they were last read or written. Any change to them since is the author's.
    stored_scripts: String,
    is_format_3_on_disk: bool,
    /// The fingerprint before a reload that nobody asked for, until anything else happens to the lesson.
    before_reload: Option<u64>,
}

fn digest_of_scripts(lesson: &Lesson) -> String {
    stamp::digest(serde_json::Value::from_iter(reader::scripts(lesson)).to_string().as_bytes())
}

impl Document {
    pub fn untitled(notebook: Notebook) -> Self {
        let (lesson, is_format_3_on_disk) = (Arc::new(Lesson::new(notebook.clone())), notebook.was_format_3());
        static NEXT: AtomicU32 = AtomicU32::new(1);
        let number = NEXT.fetch_add(1, Ordering::Relaxed);
        Self {
            number,
            on_disk: None,
            path: None,
            history: History::new(notebook),
            stored_scripts: digest_of_scripts(&lesson),
            lesson,
            fingerprint: None,
            is_format_3_on_disk,
            before_reload: None,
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

    pub fn number(&self) -> u32 {
        self.number
    }

    pub fn fingerprint(&self) -> Option<u64> {
        self.fingerprint
    }

    pub fn stored_scripts(&self) -> &str {
        &self.stored_scripts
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
    pub fn refuse_format_3(&self) -> Result<()> {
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
        self.commit_by(History::apply, label, draft);
    }

    /// Like [`Self::commit`], but joins the last step if it continues it.
    pub fn commit_more(&mut self, label: &str, draft: &Notebook) {
        self.commit_by(History::extend, label, draft);
    }

    /// The lesson is read first, so that a panic in that leaves the document as it was.
    fn commit_by(&mut self, apply: fn(&mut History, Transaction), label: &str, draft: &Notebook) {
        let lesson = Arc::new(self.lesson.after(draft.clone()));
        let transaction = Transaction::between(label, self.history.notebook(), draft);
        apply(&mut self.history, transaction);
        (self.lesson, self.before_reload) = (lesson, None);
    }

    /// Takes the file's new content, as one undo step. Cells keep their keys, and so the page keeps its place.
    pub fn reload(&mut self, notebook: Notebook, fingerprint: u64) {
        let (is_format_3, had_edits) = (notebook.was_format_3(), self.history.is_modified());
        if notebook.size() > LARGEST_KEPT_FOR_UNDO && !had_edits {
            (self.lesson, self.history) = (Arc::new(Lesson::new(notebook.clone())), History::new(notebook));
            self.before_reload = None;
        } else {
            self.commit("Reload", &matching::as_edit_of(self.history.notebook(), notebook));
            self.history.mark_saved();
            self.before_reload = self.fingerprint.filter(|_| !had_edits);
        }
        (self.fingerprint, self.is_format_3_on_disk, self.on_disk) = (Some(fingerprint), is_format_3, None);
        self.stored_scripts = digest_of_scripts(&self.lesson);
    }

    /// For an edit that was made before the author could see a reload. The file then counts as changed under the edit.
    pub fn take_back_reload(&mut self) {
        if let Some(fingerprint) = self.before_reload {
            self.undo();
            self.history.mark_saved();
            (self.fingerprint, self.on_disk) = (Some(fingerprint), Some(OnDisk::Changed));
            self.stored_scripts = digest_of_scripts(&self.lesson);
        }
    }

    /// Its edits were made to this earlier state of a file, so any other state is another program's change.
    pub fn go_back_to(&mut self, path: Option<PathBuf>, fingerprint: Option<u64>) {
        self.on_disk = self.fingerprint.filter(|it| Some(*it) != fingerprint).map(|_| OnDisk::Changed);
        if self.fingerprint != fingerprint {
            self.stored_scripts = digest_of_scripts(&self.lesson);
        }
        (self.path, self.fingerprint) = (path, fingerprint);
    }

    pub fn undo(&mut self) -> Option<Transaction> {
        self.change_history(History::undo)
    }

    pub fn redo(&mut self) -> Option<Transaction> {
        self.change_history(History::redo)
    }

    fn change_history<T>(&mut self, change: impl FnOnce(&mut History) -> T) -> T {
        let result = change(&mut self.history);
        (self.lesson, self.before_reload) = (Arc::new(self.lesson.after(self.draft())), None);
        result
    }

    pub fn make_move(&mut self, the_move: &Move) -> Result<Moved> {
        let mut moved = the_move.apply(&self.lesson)?;
        moved.notebook = skeleton::follow(&self.lesson, moved.notebook);
        self.commit("Move", &moved.notebook);
        Ok(moved)
    }

    pub fn is_changed_on_disk(&self) -> Result<bool> {
        let bytes = self.path().map(files::read_if_there).transpose()?.flatten();
        Ok(bytes.is_some_and(|bytes| Some(fingerprint(&bytes)) != self.fingerprint))
    }

    /// Its file has moved, and if it was `rewritten`, only the texts of its cells have changed. That is one undo step.
    pub fn follow_file(&mut self, path: PathBuf, rewritten: Option<&Notebook>) {
        self.path = Some(path);
        let Some(rewritten) = rewritten else { return };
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

    /// Refuses to write over a change that another program has made since.
    pub fn save(&mut self) -> Result<()> {
        let batch = Batch::default();
        let (path, written) = self.stage(&batch)?;
        batch.commit().map(|()| self.mark_saved(path, written))
    }

    /// Like [`Self::save`], as a part of a larger change. Returns the path and the new fingerprint.
    pub(crate) fn stage(&self, batch: &Batch) -> Result<(PathBuf, u64)> {
        let path = self.path.clone().ok_or_else(|| Error::refused("this lesson has no file yet"))?;
        let bytes = self.history.notebook().to_bytes();
        batch.write(&path, &bytes)?;
        // After the slow part, to leave another program the least time.
        if self.is_changed_on_disk()? {
            return Err(Error::ChangedOnDisk(path));
        }
        Ok((path, fingerprint(&bytes)))
    }

    /// Writes over whatever is there.
    pub fn save_as(&mut self, path: &Path) -> Result<()> {
        let bytes = self.history.notebook().to_bytes();
        files::write(path, &bytes).map(|()| self.mark_saved(path.into(), fingerprint(&bytes)))
    }

    fn mark_saved(&mut self, path: PathBuf, fingerprint: u64) {
        (self.path, self.fingerprint, self.is_format_3_on_disk, self.on_disk) =
            (Some(path), Some(fingerprint), false, None);
        self.before_reload = None;
        self.stored_scripts = digest_of_scripts(&self.lesson);
        self.history.mark_saved();
    }
}
