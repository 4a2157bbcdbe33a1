//! One open lesson: its document, its kernel, and all else that the window remembers of it.
//!
//! Each method that changes its cells is one undo step.

mod cells;
mod changes_on_disk;
mod held_export;
mod images;
mod inserts;
mod links;
mod moves;
mod rows;
mod running;
mod saving;
mod search;
mod typing;

use std::hash::BuildHasher;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering};

use arcwright_lesson::{Lesson, settings};
use arcwright_notebook::{Cell, CellKey, Notebook};
use arcwright_workspace::{Document, Error, OnDisk, Result};
use rustc_hash::{FxBuildHasher, FxHashSet};
use serde::{Deserialize, Serialize};
use ts_rs::TS;

pub use self::held_export::HeldExportId;
pub(crate) use self::held_export::ReadyExport;
pub use self::links::Followed;
pub use self::moves::{Dragged, DropPreview, DropTarget};
use self::rows::SentRows;
pub use self::rows::{CellRow, SectionRow, Splice};
pub use self::search::{Matches, Query, Span};
use self::typing::Typing;
use crate::backend::Wake;
use crate::drafts::{Origin, Owner, UnsavedWork, WorkState};
use crate::runner::Runner;
use crate::spanning_undo::Direction;
use crate::update::{Feedback, Focus};
use crate::{Update, merging};

/// Tells an open lesson from every other of this process, through edits and renames.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, TS)]
pub struct LessonId(u32);

pub struct OpenLesson {
    id: LessonId,
    document: Document,
    /// The folder that the author opened or chose as its course. Without one, its path decides.
    pub(crate) chosen_course: Option<PathBuf>,
    pub(crate) runner: Runner,
    typing: Typing,
    sent_rows: SentRows,
    held_export: Option<(HeldExportId, ReadyExport)>,
    /// What another program has done to its file.
    on_disk: Option<OnDisk>,
    /// The file's fingerprint before a reload that nobody asked for, until anything else happens to the lesson.
    before_reload: Option<u64>,
    /// A digest of its scripts as they were last read or written. Any change to them since is the author's.
    stored_scripts: String,
    /// The version has been raised since the lesson was opened.
    is_bumped: bool,
    has_given_warning: bool,
}

impl OpenLesson {
    pub(crate) fn new(document: Document, chosen_course: Option<PathBuf>, wake: Wake) -> Self {
        static NEXT_ID: AtomicU32 = AtomicU32::new(1);
        Self {
            id: LessonId(NEXT_ID.fetch_add(1, Ordering::Relaxed)),
            stored_scripts: saving::digest_of_scripts(document.lesson()),
            document,
            chosen_course,
            runner: Runner::new(wake),
            typing: Typing::default(),
            sent_rows: SentRows::default(),
            held_export: None,
            on_disk: None,
            before_reload: None,
            is_bumped: false,
            has_given_warning: false,
        }
    }

    pub fn id(&self) -> LessonId {
        self.id
    }

    pub fn document(&self) -> &Document {
        &self.document
    }

    /// `None` until a new lesson is first saved.
    pub fn path(&self) -> Option<&Path> {
        self.document.path()
    }

    /// Its cells as they stand, with all that is known of them.
    pub fn content(&self) -> &Arc<Lesson> {
        self.document.lesson()
    }

    pub fn notebook(&self) -> &Notebook {
        self.content().notebook()
    }

    pub fn is_modified(&self) -> bool {
        self.document.history().is_modified()
    }

    pub(crate) fn index(&self, key: CellKey) -> Result<usize> {
        self.notebook().index_of(key).ok_or_else(|| Error::refused("that cell is no longer in the lesson"))
    }

    /// In the order of the lesson. A cell that is gone is passed over.
    pub(crate) fn indices(&self, keys: &[CellKey]) -> Vec<usize> {
        let keys: FxHashSet<&CellKey> = keys.iter().collect();
        let cells = self.content().cells();
        (0..cells.len()).filter(|&index| keys.contains(&cells[index].key())).collect()
    }

    pub(crate) fn cells(&self, keys: &[CellKey]) -> Vec<Cell> {
        self.indices(keys).into_iter().map(|index| self.content().cells()[index].clone()).collect()
    }

    /// `edited` is an edited clone of the notebook. `label` completes "Undo …".
    pub(crate) fn commit(&mut self, label: &str, edited: &Notebook) {
        self.document.commit(label, edited);
        self.before_reload = None;
    }

    /// Like [`Self::commit`], but joins the last step if it continues it.
    fn commit_more(&mut self, label: &str, edited: &Notebook) {
        self.document.commit_more(label, edited);
        self.before_reload = None;
    }

    /// For a change that was made to an earlier state of the lesson. What the author has done since is kept.
    pub(crate) fn commit_made_from(&mut self, base: &Arc<Lesson>, label: &str, made: &Notebook) -> Result<()> {
        let before = self.content().clone();
        if Arc::ptr_eq(base, &before) {
            self.commit(label, made);
        } else if let Some(merged) = merging::merge(base.notebook(), before.notebook(), made) {
            self.commit(label, &merged);
        } else {
            return Err(Error::refused("you edited the same cells meanwhile, so nothing was changed; try again"));
        }
        self.note_change_under_typing(before);
        Ok(())
    }

    /// Sets one of our own keys in the metadata, or with `None` removes it.
    pub(crate) fn set_setting(&mut self, label: &str, key: &[&str], value: Option<serde_json::Value>) -> Result<()> {
        let mut edited = self.notebook().clone();
        settings::set(&mut edited, key, value.as_ref())?;
        self.commit(label, &edited);
        Ok(())
    }

    /// Undoes or redoes one of the lesson's own steps, and shows the author where.
    pub(crate) fn travel(&mut self, direction: Direction) -> Feedback {
        self.before_reload = None;
        let change = match direction {
            Direction::Undo => self.document.undo(),
            Direction::Redo => self.document.redo(),
        };
        let Some(change) = change else { return Feedback::default() };
        let removed = change.removed();
        let inserted = change.inserted();
        if removed.is_empty() && inserted.is_empty() {
            return Feedback::default();
        }
        // What was put back or reordered says more than a link that followed it.
        let is_displaced = |&nth: &usize| removed.get(nth).is_none_or(|old| old.key() != inserted[nth].key());
        let displaced = (0..inserted.len()).find(is_displaced).unwrap_or(0);
        self.focus_near(change.at() + displaced).into()
    }

    fn focus_near(&self, index: usize) -> Focus {
        let index = index.min(self.content().cells().len().saturating_sub(1));
        Focus::on(self.content(), index..index + 1)
    }

    /// Adds what the page does not know yet of this lesson.
    pub(crate) fn add_changes_to(&mut self, update: &mut Update) {
        if update.is_fresh {
            self.sent_rows = SentRows::default();
        }
        update.run = self.runner.status();
        self.sent_rows.catch_up(self.document.lesson(), update);
    }

    /// Says once that a newer Arcwright wrote its data.
    pub(crate) fn take_warning(&mut self) -> Option<String> {
        if self.has_given_warning {
            return None;
        }
        self.has_given_warning = true;
        let newer = settings::newer_data(self.notebook())?;
        Some(format!("{}: {newer}", self.document.name()))
    }

    pub(crate) fn unsaved_work(&self) -> Option<(WorkState, UnsavedWork)> {
        if !self.is_modified() {
            return None;
        }
        let origin = Origin {
            path: self.path().map(PathBuf::from),
            fingerprint: self.document.fingerprint(),
            course: self.chosen_course.clone(),
        };
        let version = FxBuildHasher.hash_one((self.document.history().state(), &origin.path, origin.fingerprint));
        let state = WorkState { owner: Owner::Lesson(self.id), version };
        Some((state, UnsavedWork::Lesson(origin, self.content().clone())))
    }
}
