//! Recovery drafts: unsaved edits, kept on disk by a thread of their own so that typing never waits for them.

mod folder;
mod writer;

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::mpsc::{self, Sender};

use arcwright_lesson::Lesson;
use arcwright_log::OrLog;
use arcwright_workspace::Error;
use arcwright_workspace::planning::EditedPlan;
use serde::{Deserialize, Serialize};

use self::folder::DraftFolder;
pub(crate) use self::folder::{RecoveredWork, RecoveryDraft};
use self::writer::{Message, Writer};
use crate::LessonId;

/// What a recovery draft is written from.
pub(crate) enum UnsavedWork {
    Lesson(Origin, Arc<Lesson>),
    Plan(Box<EditedPlan>),
}

/// Where a lesson's unsaved edits belong.
#[derive(Default, Clone, Serialize, Deserialize)]
pub(crate) struct Origin {
    /// `None` for a lesson that was never saved.
    pub path: Option<PathBuf>,
    /// Of the file that the edits were made to.
    pub fingerprint: Option<u64>,
    pub course: Option<PathBuf>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Owner {
    Lesson(LessonId),
    Plan,
}

/// Names one open lesson or plan, and one state of it.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct WorkState {
    pub owner: Owner,
    pub version: u64,
}

pub(crate) struct RecoveryDrafts {
    folder: PathBuf,
    writer: Sender<Message>,
    sent: Vec<WorkState>,
    /// The drafts of processes that have ended.
    left_behind: Vec<DraftFolder>,
}

impl RecoveryDrafts {
    /// `on_trouble` hears when drafts begin to fail, and `None` when all are on disk again.
    pub fn new(folder: &Path, on_trouble: impl Fn(Option<Error>) + Send + 'static) -> Self {
        let (sender, messages) = mpsc::channel();
        let writer = Writer::new(folder.into());
        std::thread::spawn(move || writer.serve(&messages, on_trouble));
        Self { folder: folder.into(), writer: sender, sent: Vec::new(), left_behind: Vec::new() }
    }

    /// From now on these have drafts, and nothing else has.
    pub fn keep(&mut self, unsaved: Vec<(WorkState, UnsavedWork)>) {
        let states: Vec<WorkState> = unsaved.iter().map(|(state, _)| *state).collect();
        if states != self.sent {
            self.writer.send(Message::Keep(unsaved)).or_log("reach the writer of recovery drafts");
            self.sent = states;
        }
    }

    /// Waits for the disk, and says whether every draft is on it.
    pub fn flush(&self) -> bool {
        let (sender, answer) = mpsc::channel();
        self.writer.send(Message::Flush(sender)).is_ok() && answer.recv().unwrap_or(false)
    }

    /// Gives the folder of each draft that no running process holds. They are ours from now on.
    pub fn claim_left_behind(&mut self) -> Vec<PathBuf> {
        self.left_behind.extend(DraftFolder::claim_all(&self.folder));
        self.left_behind.iter().map(|draft| draft.path().to_owned()).collect()
    }

    pub fn has_claimed(&self, folder: &Path) -> bool {
        self.left_behind.iter().any(|draft| draft.path() == folder)
    }

    pub fn discard(&mut self, folder: &Path) {
        for draft in self.left_behind.extract_if(.., |draft| draft.path() == folder) {
            draft.remove();
        }
    }
}
