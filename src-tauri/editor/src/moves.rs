//! Drags and their keyboard routes.

use arcwright_lesson::restructure::{Move, MoveError};
use arcwright_lesson::text::{count, shorten};
use arcwright_lesson::{HeadingId, Place};
use arcwright_notebook::CellKey;
use arcwright_workspace::outline::Side;
use arcwright_workspace::{Error, Result};
use serde::{Deserialize, Serialize};
use ts_rs::TS;

use super::actions::Aftermath;
use super::view::Caution;
use super::{Editor, Focus, Notice};

#[derive(Debug, Deserialize, TS)]
#[serde(rename_all = "camelCase")]
pub enum Dragged {
    Section(HeadingId),
    Cells(Vec<CellKey>),
}

#[derive(Debug, Deserialize, TS)]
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

impl Editor {
    fn section(&self, id: HeadingId) -> Result<usize> {
        self.document()?
            .lesson()
            .section_by_id(id)
            .ok_or_else(|| Error::refused("that section is no longer in the lesson"))
    }

    fn move_to(&self, what: &Dragged, to: Place) -> Result<Move> {
        Ok(match what {
            Dragged::Section(id) => Move::section(self.document()?.lesson(), self.section(*id)?, to),
            Dragged::Cells(keys) => Move::cells(self.indices(keys)?, to),
        })
    }

    fn place(&self, target: &DropTarget) -> Result<Place> {
        let lesson = self.document()?.lesson();
        Ok(match target {
            DropTarget::BeforeSection(id) => lesson.sections()[self.section(*id)?].start,
            DropTarget::AfterSection(id) => lesson.sections()[self.section(*id)?].end,
            DropTarget::BeforeCell(key) => Place::before(self.index(*key)?),
            DropTarget::End => Place::before(lesson.cells().len()),
        })
    }

    /// Cells are named as the author sees them during the drag.
    pub fn preview_drop(&self, what: &Dragged, to: &DropTarget) -> Result<DropPreview> {
        let lesson = self.document()?.lesson();
        let warnings = self.move_to(what, self.place(to)?)?.preview(lesson);
        let messages = warnings.iter().flatten().map(|warning| warning.message(|cell| lesson.describe(cell)));
        Ok(DropPreview { changes_anything: warnings.is_ok(), warnings: messages.collect() })
    }

    pub(super) fn drop_at(&mut self, what: &Dragged, to: &DropTarget) -> Result<Aftermath> {
        self.make_move(what, self.place(to)?)
    }

    pub(super) fn nudge(&mut self, what: &Dragged, side: Side) -> Result<Aftermath> {
        let lesson = self.document()?.lesson();
        let to = match what {
            Dragged::Section(id) => {
                let (sections, own) = (lesson.sections(), self.section(*id)?);
                let is_sibling = |other: &&arcwright_lesson::Section| other.parent == sections[own].parent;
                match side {
                    Side::Before => sections[..own].iter().rfind(is_sibling).map(|other| other.start),
                    Side::After => sections[own + 1..].iter().find(is_sibling).map(|other| other.end),
                }
            }
            Dragged::Cells(keys) => match (side, self.indices(keys)?.as_slice()) {
                (Side::Before, [first, ..]) => first.checked_sub(1).map(Place::before),
                (Side::After, [.., last]) => (last + 1 < lesson.cells().len()).then(|| Place::before(last + 2)),
                _ => None,
            },
        };
        to.map_or(Ok(Aftermath::default()), |to| self.make_move(what, to))
    }

    fn make_move(&mut self, what: &Dragged, to: Place) -> Result<Aftermath> {
        let the_move = self.move_to(what, to)?;
        let title = match what {
            Dragged::Section(id) => Some(shorten(&self.document()?.lesson().heading_of(self.section(*id)?).text, 48)),
            Dragged::Cells(_) => None,
        };
        let moved = match self.document_mut()?.make_move(&the_move) {
            Err(Error::Move(MoveError::AlreadyThere)) => return Ok(Aftermath::default()),
            other => other?,
        };
        let lesson = self.document()?.lesson();
        let left_alone = moved.changes.left_alone.iter().map(|note| {
            let number = lesson.notebook().index_of(note.cell).map_or(0, |index| index + 1);
            Caution { message: format!("Left alone in cell {number}: {}", note.message), cell: Some(note.cell) }
        });
        let notice = Notice {
            details: moved.changes.summary(),
            cautions: moved.warnings.into_iter().map(Caution::general).chain(left_alone).collect(),
            ..Notice::undoable(format!(
                "Moved {}",
                title.as_ref().map_or(count(moved.cells.len(), "cell"), |it| format!("“{it}”"))
            ))
        };
        let is_plain_to_see = title.is_none() && notice.details.is_empty() && notice.cautions.is_empty();
        Ok(Aftermath { focus: Some(Focus::on(lesson, moved.cells)), notice: (!is_plain_to_see).then_some(notice) })
    }
}
