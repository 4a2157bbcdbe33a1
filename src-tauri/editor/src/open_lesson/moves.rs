//! Drags and their keyboard routes.

use arcwright_lesson::restructure::{Move, MoveError};
use arcwright_lesson::text::{count, shorten};
use arcwright_lesson::{HeadingId, Place, Section};
use arcwright_notebook::CellKey;
use arcwright_workspace::outline::Side;
use arcwright_workspace::{Error, Result};
use serde::{Deserialize, Serialize};
use ts_rs::TS;

use super::OpenLesson;
use crate::update::{Caution, Feedback, Focus, Notice};

#[derive(Clone, Debug, Deserialize, TS)]
#[serde(rename_all = "camelCase")]
pub enum Dragged {
    Section(HeadingId),
    Cells(Vec<CellKey>),
}

#[derive(Clone, Copy, Debug, Deserialize, TS)]
#[serde(rename_all = "camelCase")]
pub enum DropTarget {
    BeforeSection(HeadingId),
    AfterSection(HeadingId),
    BeforeCell(CellKey),
    End,
}

#[derive(Debug, Serialize, TS)]
#[serde(rename_all = "camelCase")]
pub struct DropPreview {
    pub changes_anything: bool,
    pub warnings: Vec<String>,
}

impl OpenLesson {
    fn section(&self, id: HeadingId) -> Result<usize> {
        self.content().section_by_id(id).ok_or_else(|| Error::refused("that section is no longer in the lesson"))
    }

    fn move_of(&self, what: &Dragged, to: Place) -> Result<Move> {
        Ok(match what {
            Dragged::Section(id) => Move::section(self.content(), self.section(*id)?, to),
            Dragged::Cells(keys) => Move::cells(self.indices(keys), to),
        })
    }

    fn place_of(&self, target: &DropTarget) -> Result<Place> {
        let lesson = self.content();
        Ok(match target {
            DropTarget::BeforeSection(id) => lesson.sections()[self.section(*id)?].start,
            DropTarget::AfterSection(id) => lesson.sections()[self.section(*id)?].end,
            DropTarget::BeforeCell(key) => Place::before(self.index(*key)?),
            DropTarget::End => Place::before(lesson.cells().len()),
        })
    }

    /// Cells are named as the author sees them during the drag.
    pub(crate) fn preview_drop(&self, what: &Dragged, to: &DropTarget) -> Result<DropPreview> {
        let lesson = self.content();
        let Ok(found) = self.move_of(what, self.place_of(to)?)?.preview(lesson) else {
            return Ok(DropPreview { changes_anything: false, warnings: Vec::new() });
        };
        let mut warnings = Vec::new();
        for warning in found {
            warnings.push(warning.message(|cell| lesson.describe(cell)));
        }
        Ok(DropPreview { changes_anything: true, warnings })
    }

    pub(crate) fn drop_at(&mut self, what: &Dragged, to: &DropTarget) -> Result<Feedback> {
        self.make_move(what, self.place_of(to)?)
    }

    /// Moves it past the neighbouring cell, or the neighbouring section.
    pub(crate) fn nudge(&mut self, what: &Dragged, side: Side) -> Result<Feedback> {
        let to = match what {
            Dragged::Section(id) => self.past_next_section(self.section(*id)?, side),
            Dragged::Cells(keys) => self.past_next_cell(&self.indices(keys), side),
        };
        match to {
            Some(to) => self.make_move(what, to),
            None => Ok(Feedback::default()),
        }
    }

    fn past_next_section(&self, own: usize, side: Side) -> Option<Place> {
        let sections = self.content().sections();
        let is_sibling = |other: &&Section| other.parent == sections[own].parent;
        match side {
            Side::Before => Some(sections[..own].iter().rfind(is_sibling)?.start),
            Side::After => Some(sections[own + 1..].iter().find(is_sibling)?.end),
        }
    }

    fn past_next_cell(&self, indices: &[usize], side: Side) -> Option<Place> {
        let index = match side {
            Side::Before => indices.first()?.checked_sub(1)?,
            Side::After => indices.last()? + 2,
        };
        (index <= self.content().cells().len()).then_some(Place::before(index))
    }

    fn make_move(&mut self, what: &Dragged, to: Place) -> Result<Feedback> {
        let the_move = self.move_of(what, to)?;
        let heading = match what {
            Dragged::Section(id) => Some(shorten(&self.content().heading_of(self.section(*id)?).text, 48)),
            Dragged::Cells(_) => None,
        };
        let moved = match self.document.make_move(&the_move) {
            Err(Error::Move(MoveError::AlreadyThere)) => return Ok(Feedback::default()),
            other => other?,
        };
        self.before_reload = None;

        let title = match &heading {
            Some(heading) => format!("Moved “{heading}”"),
            None => format!("Moved {}", count(moved.cells.len(), "cell")),
        };
        let mut notice = Notice::undoable(title).with_cautions(Caution::each(&moved.warnings, &self.notebook().cells));
        notice.details = moved.changes.summary();
        for note in &moved.changes.left_alone {
            let number = self.notebook().index_of(note.cell).map_or(0, |index| index + 1);
            let message = format!("Left alone in cell {number}: {}", note.message);
            notice.cautions.push(Caution { message, cell: Some(note.cell) });
        }
        let mut feedback = Feedback::from(Focus::on(self.content(), moved.cells));
        let is_plain_to_see = heading.is_none() && notice.details.is_empty() && notice.cautions.is_empty();
        if !is_plain_to_see {
            feedback.notice = Some(notice);
        }
        Ok(feedback)
    }
}
