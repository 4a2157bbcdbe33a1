//! Keystrokes, and the links that follow a heading once its cell is left.

use std::sync::Arc;
use std::time::{Duration, Instant};

use arcwright_lesson::restructure::follow_headings;
use arcwright_lesson::text::count;
use arcwright_lesson::{Lesson, scaffolds};
use arcwright_notebook::{CellKey, Revision};
use arcwright_scaffold::skeleton;
use arcwright_workspace::Result;

use super::OpenLesson;
use crate::merging;
use crate::update::{Feedback, Notice};

/// A longer pause in typing starts a new undo step.
const PAUSE: Duration = Duration::from_millis(1200);

#[derive(Default)]
pub(super) struct Typing {
    last_keystroke: Option<(CellKey, Instant)>,
    /// The lesson as it was before the author began to type in a cell, to tell afterwards what was renamed.
    pub before: Option<Arc<Lesson>>,
    /// The state of the cell that the last keystroke was typed over.
    last_seen: Option<Revision>,
    overtaken: Option<OvertakenChange>,
}

/// A change by slow work, which the page's editor takes in only once the keystrokes pause. Until then each keystroke
/// brings the cell's whole text without it.
struct OvertakenChange {
    before: Arc<Lesson>,
    after: Arc<Lesson>,
    last_seen: Option<Revision>,
}

impl OvertakenChange {
    /// The typed text with the change. `None` if the page has it already, or if the two are in the same lines.
    fn merged_into(&self, key: CellKey, typed: &str, seen: Revision) -> Option<String> {
        let before = &self.before.cells()[self.before.notebook().index_of(key)?];
        let after = &self.after.cells()[self.after.notebook().index_of(key)?];
        let is_unseen = seen != after.revision() && (seen == before.revision() || Some(seen) == self.last_seen);
        if !is_unseen {
            return None;
        }
        merging::merge_lines(before.source(), typed, after.source())
    }
}

impl OpenLesson {
    /// `seen` is the state of the cell that the page's editor last took its text from.
    pub(crate) fn type_in(&mut self, key: CellKey, source: &str, seen: Revision) -> Result<()> {
        if !self.content().cells().iter().any(|cell| cell.revision() == seen) {
            self.take_back_reload();
        }
        let index = self.index(key)?;
        let lesson = self.content().clone();
        let has_heading = lesson.prose(index).is_some_and(|prose| !prose.headings.is_empty());
        if has_heading || scaffolds::role(&lesson.cells()[index]).is_some() {
            self.typing.before.get_or_insert(lesson);
        }
        let merged = self.typing.overtaken.as_ref().and_then(|change| change.merged_into(key, source, seen));
        if merged.is_none() {
            self.typing.overtaken = None;
        }
        self.typing.last_seen = Some(seen);
        let mut edited = self.notebook().clone();
        edited.cells[index] = edited.cells[index].with_source(merged.as_deref().unwrap_or(source));
        if self.typing.last_keystroke.is_some_and(|(cell, time)| cell == key && time.elapsed() < PAUSE) {
            self.commit_more("Typing", &edited);
        } else {
            self.commit("Typing", &edited);
        }
        self.typing.last_keystroke = Some((key, Instant::now()));
        Ok(())
    }

    /// The next keystroke starts a new undo step.
    pub(crate) fn pause_typing(&mut self) {
        self.typing.last_keystroke = None;
        self.typing.overtaken = None;
    }

    /// Slow work has just changed the lesson from `before`, perhaps with keystrokes on their way.
    pub(super) fn note_change_under_typing(&mut self, before: Arc<Lesson>) {
        let after = self.content().clone();
        self.typing.overtaken = Some(OvertakenChange { before, after, last_seen: self.typing.last_seen });
    }

    /// Links to the headings that were renamed since typing began follow them.
    pub(crate) fn finish_typing(&mut self) -> Feedback {
        self.pause_typing();
        let Some(before) = self.typing.before.take() else { return Feedback::default() };
        let (followed, changes) = follow_headings(&before, self.content());
        self.commit("Follow Rename", &skeleton::follow(&before, followed));
        if changes.links == 0 {
            return Feedback::default();
        }
        Notice::undoable(format!("Updated {} to the renamed heading", count(changes.links, "link"))).into()
    }
}
