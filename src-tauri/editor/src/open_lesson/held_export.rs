//! An export that waits for the author to allow it.

use std::sync::atomic::{AtomicU32, Ordering};

use arcwright_workspace::export::Handout;
use arcwright_workspace::{Error, Result};
use serde::{Deserialize, Serialize};
use ts_rs::TS;

use super::{LessonId, OpenLesson};
use crate::update::Caution;

/// Files that are made, and not written yet.
pub(crate) struct ReadyExport {
    pub files: Handout,
    /// What the author is still to be told.
    pub cautions: Vec<Caution>,
}

/// An answer names the export that it is for, since another may have been begun meanwhile.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, TS)]
pub struct HeldExportId {
    pub(crate) lesson: LessonId,
    number: u32,
}

impl OpenLesson {
    /// It takes the place of any other.
    pub(crate) fn hold_export(&mut self, export: ReadyExport) -> HeldExportId {
        static NEXT_NUMBER: AtomicU32 = AtomicU32::new(1);
        let id = HeldExportId { lesson: self.id, number: NEXT_NUMBER.fetch_add(1, Ordering::Relaxed) };
        self.held_export = Some((id, export));
        id
    }

    pub(crate) fn take_held_export(&mut self, id: HeldExportId) -> Result<ReadyExport> {
        match self.held_export.take_if(|(held, _)| *held == id) {
            Some((_, export)) => Ok(export),
            None => Err(Error::refused("that export is no longer waiting; begin it again")),
        }
    }
}
