//! The lessons that are open behind the one in view. Each keeps its edits, its undo history and its kernel.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use arcwright_lesson::Lesson;

use super::runner::Runner;
use super::{Editor, Update};
use crate::{Document, Error, Result, export, files};

pub(super) struct Parked {
    pub document: Document,
    runner: Runner,
    kernel_label: Option<String>,
    is_bumped: bool,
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

    /// Brings another lesson into view. If it cannot be read, nothing changes.
    pub fn switch_to(&mut self, path: &Path) -> Result<Update> {
        let path = files::absolute(path);
        let current = self.document()?.path().ok_or_else(|| Error::refused("save this lesson first"))?;
        if files::is_same_file(current, &path) {
            return Ok(self.update());
        }
        self.finish_typing()?;
        let is_it = |it: &Parked| it.document.path().is_some_and(|own| files::is_same_file(own, &path));
        let waiting = self.parked.iter().position(is_it);
        let is_current =
            |document: &Document| document.history().is_modified() || !document.is_changed_on_disk().unwrap_or(true);
        let next = match waiting.filter(|&it| is_current(&self.parked[it].document)) {
            Some(waiting) => self.parked.remove(waiting),
            None => {
                let document = Document::open(&path)?;
                self.parked.retain(|it| !is_it(it));
                Parked { document, runner: Runner::new(self.wake.clone()), kernel_label: None, is_bumped: false }
            }
        };
        self.swap_in(next)?;
        // Its kernel may have gone on meanwhile.
        self.poll()?;
        Ok(self.snapshot())
    }

    /// Puts a document in view, in place of any other of its file. None of those may have unsaved edits.
    pub(super) fn bring_forward(&mut self, document: Document) -> Result<()> {
        self.finish_typing()?;
        let path = document.path().map(Path::to_owned);
        let next = Parked { document, runner: Runner::new(self.wake.clone()), kernel_label: None, is_bumped: false };
        self.document.get_or_insert_with(|| Document::untitled(Default::default()));
        self.swap_in(next)?;
        self.parked.retain(|it| it.document.path().is_some_and(|own| Some(own) != path.as_deref()));
        Ok(())
    }

    fn swap_in(&mut self, mut next: Parked) -> Result<()> {
        std::mem::swap(self.document_mut()?, &mut next.document);
        std::mem::swap(&mut self.runner, &mut next.runner);
        std::mem::swap(&mut self.kernel_label, &mut next.kernel_label);
        std::mem::swap(&mut self.is_bumped, &mut next.is_bumped);
        self.parked.push(next);
        Ok(())
    }
}
