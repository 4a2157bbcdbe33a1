//! Inserting a guide's parts, transitions and contents, and keeping its details.

use arcwright_lesson::metadata::Bump;
use arcwright_lesson::{Place, guide};
use arcwright_notebook::CellKey;
use arcwright_workspace::details::{self, Details};
use arcwright_workspace::{Error, Result};

use super::actions::Aftermath;
use super::{Editor, Focus, Notice};

impl Editor {
    pub(super) fn insert_part(&mut self, after: Option<CellKey>, title: &str) -> Result<Aftermath> {
        let cell = after.map(|key| self.index(key)).transpose()?.unwrap_or(0);
        let (notebook, index) = guide::insert_part(self.document()?.lesson(), cell, title);
        self.document_mut()?.commit("Insert Part", &notebook);
        let lesson = self.document()?.lesson();
        let has_later = lesson.parts().any(|part| lesson.sections()[part].cell > index);
        let notice = has_later.then(|| Notice::undoable("Inserted a part, and renumbered those after it".into()));
        Ok(Aftermath { focus: Some(Focus::on(lesson, index..index + 1)), notice })
    }

    pub(super) fn insert_transition(&mut self, cell: CellKey) -> Result<Aftermath> {
        let lesson = self.document()?.lesson();
        let part = lesson.part_at(Place::before(self.index(cell)?));
        let part = part.ok_or_else(|| {
            Error::refused("a transition leads into a part: select a cell in one, or insert a part first")
        })?;
        if lesson.sections()[part].part.as_ref().is_some_and(|part| part.has_transition) {
            return Err(Error::refused("this part has a transition already"));
        }
        self.insert_prose("Insert Transition", lesson.sections()[part].start, &guide::transition(lesson, part))
    }

    pub(super) fn insert_contents(&mut self, after: Option<CellKey>) -> Result<Aftermath> {
        let lesson = self.document()?.lesson();
        let contents = guide::contents(lesson, self.neighbourhood()?.profile(lesson, None));
        let contents = contents.ok_or_else(|| Error::refused("there are no sections to list yet"))?;
        let at = after.map(|key| self.index(key)).transpose()?.map_or(0, |index| index + 1);
        self.insert_prose("Insert Contents", Place::before(at), &contents)
    }

    fn insert_prose(&mut self, label: &str, place: Place, source: &str) -> Result<Aftermath> {
        let mut index = 0;
        self.change(label, |draft| index = guide::insert(draft, place, source))?;
        Ok(Focus::on(self.document()?.lesson(), index..index + 1).into())
    }

    pub fn details(&self) -> Result<Details> {
        Ok(Details::of(self.document()?.lesson().notebook()))
    }

    pub(super) fn bump(&mut self, bump: Bump) -> Result<Aftermath> {
        let version = details::bump(self.document_mut()?, bump)?;
        self.is_bumped = true;
        Ok(Notice::undoable(format!("This is now version {version}")).into())
    }

    pub(super) fn bump_once_a_sitting(&mut self) -> Result<()> {
        if self.document()?.history().is_modified() && !self.is_bumped && self.details()?.bumps_itself {
            // A version that is not made of numbers is no reason not to save.
            let _ = self.bump(Bump::Patch);
        }
        Ok(())
    }
}
