//! Inserting, deleting, splitting, merging and marking cells.

use arcwright_lesson::restructure::cells;
use arcwright_lesson::text::count;
use arcwright_notebook::{Cell, CellKey, CellKind};
use arcwright_workspace::outline::Side;
use arcwright_workspace::{Error, Result};
use rustc_hash::FxHashSet;

use super::OpenLesson;
use crate::update::{Feedback, Focus, Notice};
use crate::utf16;

impl OpenLesson {
    pub(crate) fn change_each(&mut self, label: &str, keys: &[CellKey], change: impl Fn(&Cell) -> Cell) -> Feedback {
        let mut edited = self.notebook().clone();
        for index in self.indices(keys) {
            edited.cells[index] = change(&edited.cells[index]);
        }
        self.commit(label, &edited);
        Feedback::default()
    }

    /// With nothing to go `beside`, they go at the end.
    pub(super) fn insert(
        &mut self,
        label: &str,
        new: &[Cell],
        side: Side,
        beside: Option<CellKey>,
    ) -> Result<Feedback> {
        let at = match (beside, side) {
            (Some(key), Side::Before) => self.index(key)?,
            (Some(key), Side::After) => self.index(key)? + 1,
            (None, _) => self.content().cells().len(),
        };
        let mut edited = self.notebook().clone();
        edited.cells.splice(at..at, new.iter().cloned());
        self.commit(label, &edited);
        Ok(Focus::on_cells(new).into())
    }

    pub(crate) fn insert_empty(&mut self, kind: CellKind, side: Side, beside: Option<CellKey>) -> Result<Feedback> {
        let cell = self.notebook().ids().new_cell(kind, "");
        self.insert("Insert Cell", &[cell], side, beside)
    }

    pub(crate) fn paste(&mut self, cells: &[Cell], side: Side, beside: Option<CellKey>) -> Result<Feedback> {
        self.insert("Paste", &self.copies_of(cells), side, beside)
    }

    pub(crate) fn duplicate(&mut self, keys: &[CellKey]) -> Result<Feedback> {
        let originals = self.cells(keys);
        self.insert("Duplicate", &self.copies_of(&originals), Side::After, originals.last().map(Cell::key))
    }

    fn copies_of(&self, cells: &[Cell]) -> Vec<Cell> {
        let mut ids = self.notebook().ids();
        cells.iter().map(|cell| ids.copy(cell)).collect()
    }

    pub(crate) fn delete(&mut self, keys: &[CellKey]) -> Feedback {
        self.remove("Delete", "Deleted", keys)
    }

    pub(crate) fn cut(&mut self, keys: &[CellKey]) -> Feedback {
        self.remove("Cut", "Cut", keys)
    }

    fn remove(&mut self, label: &str, past_tense: &str, keys: &[CellKey]) -> Feedback {
        let indices = self.indices(keys);
        let keys: FxHashSet<&CellKey> = keys.iter().collect();
        let mut edited = self.notebook().clone();
        edited.cells.retain(|cell| !keys.contains(&cell.key()));
        self.commit(label, &edited);
        let mut feedback = Feedback::from(self.focus_near(indices.first().copied().unwrap_or(0)));
        if indices.len() > 1 {
            feedback.notice = Some(Notice::undoable(format!("{past_tense} {}", count(indices.len(), "cell"))));
        }
        feedback
    }

    pub(crate) fn split(&mut self, key: CellKey, utf16_offset: usize) -> Result<Feedback> {
        let index = self.index(key)?;
        let mut edited = self.notebook().clone();
        let offset = utf16::byte_offset(edited.cells[index].source(), utf16_offset);
        cells::split(&mut edited, index, offset);
        self.commit("Split Cell", &edited);
        Ok(Focus::editing(edited.cells[index + 1].key(), 0).into())
    }

    /// One cell is merged with the next.
    pub(crate) fn merge(&mut self, keys: &[CellKey]) -> Result<Feedback> {
        let mut indices = self.indices(keys);
        if let [only] = indices[..]
            && only + 1 < self.content().cells().len()
        {
            indices.push(only + 1);
        }
        if indices.len() < 2 {
            return Err(Error::refused("there is no cell below to merge with"));
        }
        let mut edited = self.notebook().clone();
        cells::merge(&mut edited, &indices);
        self.commit("Merge Cells", &edited);
        Ok(self.focus_near(indices[0]).into())
    }

    pub(crate) fn change_kind(&mut self, keys: &[CellKey], kind: CellKind) -> Feedback {
        let has_images = self.cells(keys).iter().any(|cell| !cell.attachment_names().is_empty());
        self.change_each("Change Type", keys, |cell| cell.with_kind(kind));
        if has_images && kind == CellKind::Code {
            return Notice::undoable("A code cell cannot hold images, so they were removed").into();
        }
        Feedback::default()
    }

    /// The format allows no commas in a tag, no empty tag, and none twice.
    pub(crate) fn set_tags(&mut self, key: CellKey, typed: &[String]) -> Feedback {
        let mut tags: Vec<String> = Vec::new();
        for tag in typed.join(",").split(',').map(str::trim) {
            if !tag.is_empty() && !tags.iter().any(|earlier| earlier == tag) {
                tags.push(tag.into());
            }
        }
        self.change_each("Tags", &[key], |cell| cell.with_tags(&tags))
    }

    pub(crate) fn fold_code(&mut self, keys: &[CellKey], fold: bool) -> Feedback {
        let label = if fold { "Fold Code" } else { "Unfold Code" };
        self.change_each(label, keys, |cell| cell.with_folded(fold))
    }
}
