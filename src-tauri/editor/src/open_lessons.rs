//! The lessons that are open. One is in view, and each of the others keeps its edits, its undo history and its kernel.

use std::path::{Path, PathBuf};

use arcwright_workspace::{Error, Result};

use crate::update::Notice;
use crate::watch::{FileState, WatchedFile};
use crate::{LessonId, OpenLesson};

#[derive(Default)]
pub(crate) struct OpenLessons {
    all: Vec<OpenLesson>,
    in_view: Option<LessonId>,
}

fn none_is_open() -> Error {
    Error::refused("no lesson is open")
}

fn closed() -> Error {
    Error::refused("that lesson is no longer open")
}

impl OpenLessons {
    pub fn iter(&self) -> impl Iterator<Item = &OpenLesson> {
        self.all.iter()
    }

    pub fn iter_mut(&mut self) -> impl Iterator<Item = &mut OpenLesson> {
        self.all.iter_mut()
    }

    pub fn get(&self, id: LessonId) -> Result<&OpenLesson> {
        self.iter().find(|lesson| lesson.id() == id).ok_or_else(closed)
    }

    pub fn get_mut(&mut self, id: LessonId) -> Result<&mut OpenLesson> {
        self.iter_mut().find(|lesson| lesson.id() == id).ok_or_else(closed)
    }

    pub fn in_view(&self) -> Result<&OpenLesson> {
        self.get(self.in_view.ok_or_else(none_is_open)?)
    }

    pub fn in_view_mut(&mut self) -> Result<&mut OpenLesson> {
        self.get_mut(self.in_view.ok_or_else(none_is_open)?)
    }

    pub fn is_in_view(&self, id: LessonId) -> bool {
        self.in_view == Some(id)
    }

    pub fn at(&self, path: &Path) -> Option<&OpenLesson> {
        self.edited_at(path).or_else(|| self.iter().find(|lesson| lesson.document().is_at(path)))
    }

    /// The open lesson of this file, if it has unsaved edits.
    pub fn edited_at(&self, path: &Path) -> Option<&OpenLesson> {
        self.iter().find(|lesson| lesson.is_modified() && lesson.document().is_at(path))
    }

    /// The folder that the author opened or chose as a course, if this file is in it.
    pub fn chosen_course_around(&self, path: &Path) -> Option<PathBuf> {
        for lesson in self.in_view().into_iter().chain(&self.all) {
            if let Some(root) = &lesson.chosen_course
                && path.starts_with(root)
            {
                return Some(root.clone());
            }
        }
        None
    }

    /// It comes into view only if no other is there.
    pub fn add(&mut self, lesson: OpenLesson) -> LessonId {
        let id = lesson.id();
        self.all.push(lesson);
        self.close_others_of_same_file(id);
        self.in_view.get_or_insert(id);
        id
    }

    /// A lesson is found by its path, so a second one of the same file could be saved in place of the one with the edits.
    pub fn close_others_of_same_file(&mut self, kept: LessonId) {
        let Some(path) = self.get(kept).ok().and_then(OpenLesson::path).map(Path::to_owned) else { return };
        self.all.retain(|lesson| lesson.id() == kept || lesson.is_modified() || !lesson.document().is_at(&path));
        if self.in_view().is_err() {
            self.in_view = Some(kept);
        }
    }

    /// A lesson with no file cannot wait behind another, since nothing would lead back to it.
    pub fn may_leave_view(&self) -> Result<()> {
        match self.in_view() {
            Ok(lesson) if lesson.path().is_none() && lesson.is_modified() => {
                Err(Error::refused("save the untitled lesson that is open first"))
            }
            _ => Ok(()),
        }
    }

    pub fn show(&mut self, id: LessonId) {
        if let Ok(leaving) = self.in_view_mut() {
            leaving.finish_typing();
        }
        self.in_view = Some(id);
        self.all.retain(|lesson| lesson.id() == id || lesson.is_modified() || lesson.path().is_some());
    }

    /// Gives a notice if the lesson in view was reloaded.
    pub fn take_in_file_state(&mut self, file: &WatchedFile, state: FileState) -> Option<Notice> {
        // If it was saved since the look, another look is on its way.
        let lesson = self.all.iter_mut().find(|lesson| lesson.watched_file().as_ref() == Some(file))?;
        let notice = lesson.take_in_file_state(state);
        if self.in_view == Some(lesson.id()) { notice } else { None }
    }
}
