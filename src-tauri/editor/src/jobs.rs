//! Changes that have a slow part.
//!
//! The command that begins one takes a snapshot, and answers at once with a [`JobTicket`]. The page then calls
//! `work_on_job` outside its queue of actions, which takes no lock, and `finish_job` inside it. So the author types
//! on meanwhile, and the result reaches the lesson in order with the keystrokes.

use std::mem;

use arcwright_notebook::Notebook;
use arcwright_workspace::{Error, Result};
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};
use ts_rs::TS;

use crate::snapshot::Snapshot;
use crate::update::Feedback;
use crate::{Backend, Editor, LessonId};

pub(crate) type Work = Box<dyn FnOnce(&Backend) -> Result<Finish> + Send>;
pub(crate) type Finish = Box<dyn FnOnce(&mut Editor) -> Result<Progress> + Send>;

/// How far a command has come.
pub(crate) enum Progress {
    /// It has changed this lesson.
    Done(LessonId, Feedback),
    /// It is done, and this lesson should come into view.
    Opened(LessonId, Feedback),
    Continues(Job),
}

pub(crate) struct Job {
    title: &'static str,
    stage: Stage,
    /// Until it is finished, the paths and contents that open lessons know of their files may be out of date.
    moves_files: bool,
    /// Its end must then leave the view and the selection alone.
    pub author_has_typed: bool,
}

enum Stage {
    Waiting(Work),
    Working,
    Ready(Finish),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, TS)]
pub struct JobId(u32);

#[derive(Clone, Copy, Debug, Serialize, TS)]
#[serde(rename_all = "camelCase")]
pub struct JobTicket {
    pub id: JobId,
    pub title: &'static str,
    /// What the page knows of the course is out of date once it is finished.
    pub moves_files: bool,
}

/// A change to a lesson, made from a snapshot of it.
pub(crate) struct Edit {
    /// Completes "Undo …".
    pub label: &'static str,
    pub notebook: Notebook,
    pub feedback: Feedback,
}

impl Edit {
    /// What the author has done since the snapshot is kept.
    pub fn apply(self, editor: &mut Editor, snapshot: &Snapshot) -> Result<Progress> {
        let lesson = editor.lessons.get_mut(snapshot.id)?;
        lesson.commit_made_from(&snapshot.lesson, self.label, &self.notebook)?;
        Ok(Progress::Done(snapshot.id, self.feedback))
    }
}

impl Job {
    pub fn new<T: Send + 'static>(
        title: &'static str,
        work: impl FnOnce(&Backend) -> Result<T> + Send + 'static,
        finish: impl FnOnce(&mut Editor, T) -> Result<Progress> + Send + 'static,
    ) -> Self {
        let work: Work = Box::new(move |backend| {
            let result = work(backend)?;
            Ok(Box::new(move |editor| finish(editor, result)))
        });
        Self { title, stage: Stage::Waiting(work), moves_files: false, author_has_typed: false }
    }

    /// A job that changes one lesson.
    pub fn edit(
        title: &'static str,
        snapshot: Snapshot,
        make: impl FnOnce(&Snapshot) -> Result<Edit> + Send + 'static,
    ) -> Self {
        let work = move |_: &Backend| Ok((make(&snapshot)?, snapshot));
        Self::new(title, work, |editor, (edit, snapshot)| edit.apply(editor, &snapshot))
    }

    pub fn that_moves_files(self) -> Self {
        Self { moves_files: true, ..self }
    }

    pub fn finish(self, editor: &mut Editor) -> Result<Progress> {
        match self.stage {
            Stage::Ready(finish) => finish(editor),
            _ => Err(no_such_job()),
        }
    }
}

/// Those that have begun and are not finished.
#[derive(Default)]
pub(crate) struct Jobs {
    all: FxHashMap<JobId, Job>,
    begun: u32,
}

impl Jobs {
    pub fn begin(&mut self, job: Job) -> JobTicket {
        self.begun += 1;
        let ticket = JobTicket { id: JobId(self.begun), title: job.title, moves_files: job.moves_files };
        self.all.insert(ticket.id, job);
        ticket
    }

    pub fn take_work(&mut self, id: JobId) -> Result<Work> {
        let job = self.all.get_mut(&id).ok_or_else(no_such_job)?;
        match mem::replace(&mut job.stage, Stage::Working) {
            Stage::Waiting(work) => Ok(work),
            later => {
                job.stage = later;
                Err(no_such_job())
            }
        }
    }

    pub fn set_ready(&mut self, id: JobId, finish: Finish) {
        if let Some(job) = self.all.get_mut(&id) {
            job.stage = Stage::Ready(finish);
        }
    }

    pub fn remove(&mut self, id: JobId) -> Result<Job> {
        self.all.remove(&id).ok_or_else(no_such_job)
    }

    pub fn abandon_all(&mut self) {
        self.all.clear();
    }

    pub fn note_typing(&mut self) {
        for job in self.all.values_mut() {
            job.author_has_typed = true;
        }
    }

    pub fn are_moving_files(&self) -> bool {
        self.all.values().any(|job| job.moves_files)
    }

    /// A lesson that was opened or saved now might be found under the name that is about to be another's.
    pub fn refuse_while_moving_files(&self) -> Result<()> {
        if self.are_moving_files() {
            return Err(Error::refused("the course's files are being moved; try again in a moment"));
        }
        Ok(())
    }
}

fn no_such_job() -> Error {
    Error::refused("that work is no longer under way")
}
