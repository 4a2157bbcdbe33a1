//! What the page is told after a change. It holds only what has changed, so the page must take each in its turn.

use std::ops::Range;

use arcwright_lesson::{Lesson, Warning};
use arcwright_notebook::{Cell, CellKey};
use arcwright_workspace::{Error, OnDisk};
use serde::Serialize;
use ts_rs::TS;

use crate::jobs::JobTicket;
use crate::open_lesson::{CellRow, LessonId, SectionRow, Splice};
use crate::runner::RunStatus;

#[derive(Debug, Default, Serialize, TS)]
#[serde(rename_all = "camelCase")]
pub struct Update {
    /// The page is to forget what it holds: this is another lesson, or none.
    pub is_fresh: bool,
    /// A folder was opened.
    pub shows_course: bool,
    /// The paths of the lessons behind the one in view that have unsaved edits.
    pub others_unsaved: Vec<String>,
    pub status: Option<Status>,
    /// Replaces a run of the page's cell keys.
    pub splice: Option<Splice>,
    /// The cells that are new or changed.
    pub rows: Vec<CellRow>,
    /// `None` if they are as they were.
    pub sections: Option<Vec<SectionRow>>,
    pub run: RunStatus,
    pub recent: Vec<Recent>,
    pub focus: Option<Focus>,
    pub notice: Option<Notice>,
    /// The slow part of the change, which is still to be done.
    pub job: Option<JobTicket>,
    /// What has gone wrong in the background.
    pub warnings: Vec<String>,
    /// What another program has just done to the open plan's file.
    pub plan_on_disk: Option<OnDisk>,
}

#[derive(Debug, Serialize, TS)]
#[serde(rename_all = "camelCase")]
pub struct Status {
    pub id: LessonId,
    pub name: String,
    pub path: Option<String>,
    pub language: String,
    pub is_modified: bool,
    pub is_format_3: bool,
    pub on_disk: Option<OnDisk>,
    /// Why unsaved edits would not survive a crash.
    pub draft_trouble: Option<String>,
    pub undo: Option<String>,
    pub redo: Option<String>,
    pub can_paste: bool,
    pub minutes: usize,
}

#[derive(Debug, Serialize, TS)]
pub struct Recent {
    pub path: String,
    pub name: String,
    pub folder: String,
}

/// What the page should do besides showing a change.
#[derive(Default)]
pub(crate) struct Feedback {
    pub focus: Option<Focus>,
    pub notice: Option<Notice>,
}

/// The cells to select and bring into view.
#[derive(Debug, Serialize, TS)]
pub struct Focus {
    pub cells: Vec<CellKey>,
    /// Open the first of them for editing, with the cursor here.
    pub cursor: Option<usize>,
}

/// What was done, for a change that reaches further than the author can see.
#[derive(Debug, Default, Serialize, TS)]
#[serde(rename_all = "camelCase")]
pub struct Notice {
    pub title: String,
    pub details: Vec<String>,
    pub cautions: Vec<Caution>,
    pub can_undo: bool,
}

#[derive(Debug, Serialize, TS)]
pub struct Caution {
    pub message: String,
    pub cell: Option<CellKey>,
}

/// An error, as the page gets it.
#[derive(Debug, Serialize, TS)]
#[serde(rename_all = "camelCase")]
pub struct Failure {
    pub message: String,
    pub is_changed_on_disk: bool,
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self { is_changed_on_disk: matches!(error, Error::ChangedOnDisk(_)), message: error.to_string() }
    }
}

impl From<Notice> for Feedback {
    fn from(notice: Notice) -> Self {
        Self { focus: None, notice: Some(notice) }
    }
}

impl From<Focus> for Feedback {
    fn from(focus: Focus) -> Self {
        Self { focus: Some(focus), notice: None }
    }
}

impl Focus {
    pub(crate) fn on(lesson: &Lesson, cells: Range<usize>) -> Self {
        Self::on_cells(lesson.cells().get(cells).unwrap_or_default())
    }

    pub(crate) fn on_cells(cells: &[Cell]) -> Self {
        Self { cells: cells.iter().map(Cell::key).collect(), cursor: None }
    }

    pub(crate) fn editing(cell: CellKey, cursor: usize) -> Self {
        Self { cells: vec![cell], cursor: Some(cursor) }
    }
}

impl Notice {
    pub(crate) fn new(title: impl Into<String>) -> Self {
        Self { title: title.into(), ..Self::default() }
    }

    pub(crate) fn undoable(title: impl Into<String>) -> Self {
        Self { can_undo: true, ..Self::new(title) }
    }

    pub(crate) fn with_detail(mut self, detail: impl Into<String>) -> Self {
        self.details.push(detail.into());
        self
    }

    pub(crate) fn with_cautions(mut self, cautions: Vec<Caution>) -> Self {
        self.cautions.extend(cautions);
        self
    }
}

impl Caution {
    /// It leads to its cell if `cells` are those of the lesson that the warning is about.
    pub(crate) fn new(warning: &Warning, cells: &[Cell]) -> Self {
        let cell = warning.place.cell.and_then(|index| cells.get(index));
        Self { message: warning.to_string(), cell: cell.map(Cell::key) }
    }

    pub(crate) fn each(warnings: &[Warning], cells: &[Cell]) -> Vec<Self> {
        warnings.iter().map(|warning| Self::new(warning, cells)).collect()
    }
}
