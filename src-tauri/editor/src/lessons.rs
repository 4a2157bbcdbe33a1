//! The lessons that are open behind the one in view. Each keeps its edits, its undo history and its kernel.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use arcwright_lesson::Lesson;
use arcwright_workspace::{Document, Error, Result, export, files};

use super::runner::Runner;
use super::{Editor, Update, Wake};

pub(super) struct Parked {
    pub document: Document,
    pub runner: Runner,
    kernel_label: Option<String>,
    is_bumped: bool,
}

impl Parked {
    fn new(document: Document, wake: &Wake) -> Self {
        Self { document, runner: Runner::new(wake.clone()), kernel_label: None, is_bumped: false }
    }
}

/// The lessons with unsaved edits as they stand, for work that goes on in the background.
#[derive(Clone, Default)]
pub(crate) struct Unsaved(Vec<(PathBuf, Arc<Lesson>)>);

impl Unsaved {
    /// Any other lesson is read from its file.
    pub fn open(&self, path: &Path) -> Result<Arc<Lesson>> {
        self.0.iter().find(|(own, _)| own == path).map_or_else(|| export::from_disk(path), |(_, it)| Ok(it.clone()))
    }

    pub fn holds(&self, path: &Path) -> bool {
        self.0.iter().any(|(own, _)| own == path)
    }
}

impl Editor {
    pub(super) fn documents(&mut self) -> impl Iterator<Item = &mut Document> {
        self.document.iter_mut().chain(self.parked.iter_mut().map(|it| &mut it.document))
    }

    /// Those behind the one in view.
    pub(super) fn others_unsaved(&self) -> impl Iterator<Item = &Document> {
        self.parked.iter().map(|it| &it.document).filter(|it| it.history().is_modified())
    }

    pub(super) fn unsaved(&self) -> Unsaved {
        let own = self.document.iter().filter(|it| it.history().is_modified() || it.path().is_none());
        let own = own.filter_map(|it| Some((self.lesson_path().ok()?, it.lesson().clone())));
        let others = self.others_unsaved().filter_map(|it| Some((it.path()?.into(), it.lesson().clone())));
        Unsaved(own.chain(others).collect())
    }

    /// The open lesson of this file, if it has unsaved edits.
    pub(super) fn edited_at(&self, path: &Path) -> Option<&Document> {
        self.document
            .iter()
            .filter(|it| it.history().is_modified())
            .chain(self.others_unsaved())
            .find(|it| it.is_at(path))
    }

    /// A lesson with no file cannot wait behind another, since nothing would lead back to it.
    pub(super) fn refuse_untitled_edits(&self) -> Result<()> {
        match self.document.as_ref().is_some_and(|it| it.path().is_none() && it.history().is_modified()) {
            true => Err(Error::refused("save the untitled lesson that is open first")),
            false => Ok(()),
        }
    }

    /// Brings another lesson into view. If it cannot be read, nothing changes.
    pub fn switch_to(&mut self, path: &Path) -> Result<Update> {
        let path = files::absolute(path);
        if self.document()?.is_at(&path) {
            return Ok(self.update());
        }
        self.refuse_untitled_edits()?;
        self.finish_typing()?;
        let is_current = |it: &Document| it.history().is_modified() || !it.is_changed_on_disk().unwrap_or(true);
        let next = match self.parked.iter().position(|it| it.document.is_at(&path) && is_current(&it.document)) {
            Some(waiting) => self.parked.remove(waiting),
            None => Parked::new(Document::open(&path)?, &self.wake),
        };
        self.swap_in(next)?;
        Ok(self.snapshot())
    }

    /// Puts a document in view, in place of any other of its file. None of those may have unsaved edits.
    pub(super) fn bring_forward(&mut self, document: Document) -> Result<()> {
        self.finish_typing()?;
        self.document.get_or_insert_with(|| Document::untitled(Default::default()));
        self.swap_in(Parked::new(document, &self.wake))
    }

    fn swap_in(&mut self, mut next: Parked) -> Result<()> {
        std::mem::swap(self.document_mut()?, &mut next.document);
        std::mem::swap(&mut self.runner, &mut next.runner);
        std::mem::swap(&mut self.kernel_label, &mut next.kernel_label);
        std::mem::swap(&mut self.is_bumped, &mut next.is_bumped);
        self.parked.push(next);
        self.close_superseded();
        Ok(())
    }

    /// A lesson is found by its path, so a second one of the same file could be saved in place of the one with the edits.
    pub(super) fn close_superseded(&mut self) {
        let in_view = self.document.as_ref().and_then(Document::path);
        let is_needed = |it: &Document| it.path().is_some() && !in_view.is_some_and(|path| it.is_at(path));
        self.parked.retain(|it| it.document.history().is_modified() || is_needed(&it.document));
    }
}
