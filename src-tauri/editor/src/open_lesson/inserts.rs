//! The Insert menu: parts, transitions, contents and the templates' elements.

use arcwright_lesson::text::count;
use arcwright_lesson::{Lesson, Place, Profile, guide};
use arcwright_notebook::CellKey;
use arcwright_plan::templates::{self, Element, Inserted};
use arcwright_workspace::{Error, Result};

use super::OpenLesson;
use crate::jobs::Edit;
use crate::update::{Feedback, Focus, Notice};

impl OpenLesson {
    fn index_after(&self, cell: Option<CellKey>) -> Result<Option<usize>> {
        match cell {
            Some(key) => Ok(Some(self.index(key)? + 1)),
            None => Ok(None),
        }
    }

    pub(crate) fn insert_part(&mut self, after: Option<CellKey>, title: &str) -> Result<Feedback> {
        let cell = match after {
            Some(key) => self.index(key)?,
            None => 0,
        };
        let (edited, index) = guide::insert_part(self.content(), cell, title);
        self.commit("Insert Part", &edited);
        let lesson = self.content();
        let mut feedback = Feedback::from(Focus::on(lesson, index..index + 1));
        if lesson.parts().any(|part| lesson.sections()[part].cell > index) {
            feedback.notice = Some(Notice::undoable("Inserted a part, and renumbered those after it"));
        }
        Ok(feedback)
    }

    /// For the part that the cell is in.
    pub(crate) fn insert_transition(&mut self, cell: CellKey) -> Result<Feedback> {
        let lesson = self.content();
        let Some(part) = lesson.part_at(Place::before(self.index(cell)?)) else {
            return Err(Error::refused("a transition leads into a part: select a cell in one, or insert a part first"));
        };
        let section = &lesson.sections()[part];
        if section.part.as_ref().is_some_and(|part| part.has_transition) {
            return Err(Error::refused("this part has a transition already"));
        }
        Ok(self.insert_prose("Insert Transition", section.start, &guide::transition(lesson, part)))
    }

    pub(crate) fn insert_contents(&mut self, after: Option<CellKey>, profile: Profile) -> Result<Feedback> {
        let Some(contents) = guide::contents(self.content(), profile) else {
            return Err(Error::refused("there are no sections to list yet"));
        };
        let at = self.index_after(after)?.unwrap_or(0);
        Ok(self.insert_prose("Insert Contents", Place::before(at), &contents))
    }

    fn insert_prose(&mut self, label: &str, place: Place, source: &str) -> Feedback {
        let mut edited = self.notebook().clone();
        let index = guide::insert(&mut edited, place, source);
        self.commit(label, &edited);
        Focus::on(self.content(), index..index + 1).into()
    }

    pub(crate) fn insert_element(&mut self, element: &Element, after: Option<CellKey>) -> Result<Feedback> {
        let at = self.index_after(after)?.unwrap_or(self.content().cells().len());
        let edit = Edit::inserting(self.content(), element, at)?;
        self.commit(edit.label, &edit.notebook);
        Ok(edit.feedback)
    }
}

impl Edit {
    pub fn inserting(lesson: &Lesson, element: &Element, at: usize) -> Result<Self> {
        let Inserted { notebook, cells, remarks } = templates::insert(lesson, element, at).map_err(Error::Refused)?;
        let inserted = notebook.cells.get(cells).unwrap_or_default();
        let mut feedback = Feedback::from(Focus::on_cells(inserted));
        if !remarks.is_empty() {
            let title = format!("Inserted {}", count(inserted.len(), "cell"));
            feedback.notice = Some(Notice { details: remarks, ..Notice::undoable(title) });
        }
        Ok(Self { label: "Insert", notebook, feedback })
    }
}
