//! Undo steps that span files, such as moving a module.
//!
//! Such a step writes to the disk at once. Undo reaches it from any lesson of its course, once the steps that were
//! made in that lesson afterwards are undone.

use std::path::PathBuf;

use arcwright_workspace::{Error, Result, files};
use rustc_hash::FxHashMap;

use crate::file_changes::FileChanges;
use crate::jobs::{Job, Progress};
use crate::update::Notice;
use crate::{Backend, Editor, LessonId, OpenLesson};

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Direction {
    Undo,
    Redo,
}

pub(crate) struct SpanningStep {
    /// Completes "Undo …".
    label: &'static str,
    /// The course's folder.
    root: PathBuf,
    /// What taking the step does next. It is reversed each time.
    changes: FileChanges,
    places: FxHashMap<LessonId, PlaceInHistory>,
}

/// Where a spanning step lies among a lesson's own steps. For a lesson that was opened later, it is before them all.
#[derive(Clone, Copy, Default)]
pub(crate) struct PlaceInHistory {
    /// The lesson's state just after the step was last taken or undone.
    pub state: u32,
    /// The lesson's history holds its share of the change as a step of its own.
    pub has_own_step: bool,
}

#[derive(Default)]
pub(crate) struct SpanningHistory {
    done: Vec<SpanningStep>,
    undone: Vec<SpanningStep>,
}

impl SpanningHistory {
    /// `None` if it is one of the lesson's own steps that comes next.
    pub fn label(&self, direction: Direction, lesson: &OpenLesson) -> Option<&'static str> {
        let step = match direction {
            Direction::Undo => self.done.last()?,
            Direction::Redo => self.undone.last()?,
        };
        let is_in_course = lesson.chosen_course.as_ref() == Some(&step.root) || lesson.path()?.starts_with(&step.root);
        let is_next = step.place_in(lesson).state == lesson.document().history().state();
        (is_in_course && is_next).then_some(step.label)
    }

    /// After a new step of any kind, nothing can be redone.
    pub fn forget_undone(&mut self) {
        self.undone.clear();
    }

    fn waiting_for(&mut self, direction: Direction) -> &mut Vec<SpanningStep> {
        match direction {
            Direction::Undo => &mut self.done,
            Direction::Redo => &mut self.undone,
        }
    }

    /// The job that undoes or redoes a spanning step, if one is next in this lesson.
    pub fn travel(&mut self, direction: Direction, lesson: &OpenLesson) -> Option<Job> {
        self.label(direction, lesson)?;
        let step = self.waiting_for(direction).pop()?;
        let id = lesson.id();
        let title = if direction == Direction::Undo { "Undoing…" } else { "Redoing…" };
        let work = move |backend: &Backend| Ok((step.write(backend), step));
        let finish = move |editor: &mut Editor, (written, step): (Result<()>, SpanningStep)| {
            let notice = step.finish_travel(editor, direction, written)?;
            Ok(Progress::Done(id, notice.into()))
        };
        Some(Job::new(title, work, finish).that_moves_files())
    }
}

impl SpanningStep {
    pub fn new(label: &'static str, root: PathBuf, changes: FileChanges) -> Self {
        Self { label, root, changes, places: FxHashMap::default() }
    }

    /// The job that takes the step for the first time, on behalf of a lesson.
    pub fn into_job(self, title: &'static str, lesson: LessonId, notice: Notice) -> Job {
        let work = move |backend: &Backend| match self.write(backend) {
            Ok(()) => Ok(self),
            Err(Error::ChangedOnDisk(path)) => Err(Error::in_file(&path, "it changed meanwhile, so nothing was done")),
            Err(error) => Err(error),
        };
        let finish = move |editor: &mut Editor, step: Self| {
            editor.spanning_history.forget_undone();
            step.record(editor, Direction::Redo);
            Ok(Progress::Done(lesson, notice.into()))
        };
        Job::new(title, work, finish).that_moves_files()
    }

    fn place_in(&self, lesson: &OpenLesson) -> PlaceInHistory {
        self.places.get(&lesson.id()).copied().unwrap_or_default()
    }

    fn write(&self, backend: &Backend) -> Result<()> {
        let _turn = backend.turn_to_write();
        self.changes.apply()
    }

    fn finish_travel(self, editor: &mut Editor, direction: Direction, written: Result<()>) -> Result<Notice> {
        let label = self.label;
        let (past, participle) = if direction == Direction::Undo { ("Undid", "undone") } else { ("Redid", "redone") };
        match written {
            Ok(()) => {
                self.record(editor, direction);
                Ok(Notice::new(format!("{past} {label}")))
            }
            // The step is given up, or it would bar the way to the lesson's earlier steps for good.
            Err(Error::ChangedOnDisk(path)) => {
                let name = files::name_of(&path);
                Err(Error::refused(format!("{name} has changed since, so {label} can no longer be {participle}")))
            }
            Err(error) => {
                editor.spanning_history.waiting_for(direction).push(self);
                Err(error)
            }
        }
    }

    /// The files have changed. The open lessons and the preferences follow them, and the step waits to be reversed.
    fn record(mut self, editor: &mut Editor, direction: Direction) {
        for lesson in editor.lessons.iter_mut() {
            let place = lesson.follow_files(&self.changes, self.label, direction, self.place_in(lesson));
            self.places.insert(lesson.id(), place);
        }
        editor.preferences.follow_renames(&self.changes);
        self.changes = self.changes.reversed();
        match direction {
            Direction::Undo => editor.spanning_history.undone.push(self),
            Direction::Redo => editor.spanning_history.done.push(self),
        }
    }
}
