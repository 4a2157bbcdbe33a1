//! A lesson and its course as they stood at one moment. Slow work reads this, and so needs no lock.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use arcwright_kernel::verify::CellVerdict;
use arcwright_kernel::{KernelError, Launcher, discover};
use arcwright_lesson::Lesson;
use arcwright_scaffold::Misconception;
use arcwright_workspace::course::Course;
use arcwright_workspace::export::{self, Open, Shelf};
use arcwright_workspace::scaffold::{Subject, TriedImport};
use arcwright_workspace::{Error, Result, files};

use crate::LessonId;

/// Making one reads no file and copies no cell.
pub(crate) struct Snapshot {
    pub id: LessonId,
    /// Saved or not.
    pub lesson: Arc<Lesson>,
    /// For a lesson that has no file, where it would be offered one.
    pub path: PathBuf,
    pub has_file: bool,
    /// The folder that the author opened or chose as its course.
    pub chosen_course: Option<PathBuf>,
    /// Every open lesson that has unsaved edits.
    pub edited_lessons: Vec<(PathBuf, Arc<Lesson>)>,
    /// The location of the kernel that the author picked for it.
    pub picked_kernel: Option<PathBuf>,
    /// Of the last Verify, if there was one.
    pub verdicts: Option<Vec<CellVerdict>>,
    pub toolkit_import: Option<TriedImport>,
    pub misconceptions: Vec<Misconception>,
}

/// Reads a folder that the author names as a course.
pub(crate) fn course_in(folder: &Path) -> Result<Course> {
    Course::scan(folder)
}

impl Snapshot {
    pub fn file(&self) -> Option<&Path> {
        self.has_file.then_some(&self.path)
    }

    pub fn course_root(&self) -> Result<PathBuf> {
        match (&self.chosen_course, self.file()) {
            (Some(root), _) => Ok(root.clone()),
            (None, Some(path)) => Ok(Course::root_around(path)),
            (None, None) => Err(Error::refused("save the lesson first, or choose a folder")),
        }
    }

    /// All that is in the course's folder.
    pub fn course(&self) -> Result<Course> {
        course_in(&self.course_root()?)
    }

    /// As [`Self::course`], but a notebook that nothing makes a module is a course by itself.
    pub fn course_of_lesson(&self) -> Result<Course> {
        match &self.chosen_course {
            Some(root) => course_in(root),
            None => Course::of_lesson(&self.path),
        }
    }

    /// The lesson as a course by itself, whatever lies beside it.
    pub fn lesson_as_course(&self) -> Result<Course> {
        Course::of_paths(std::slice::from_ref(&self.path))
    }

    /// Any lesson, with its unsaved edits if it has some.
    pub fn open(&self, path: &Path) -> Result<Arc<Lesson>> {
        if path == self.path {
            return Ok(self.lesson.clone());
        }
        match self.edited_lessons.iter().find(|(edited, _)| edited == path) {
            Some((_, lesson)) => Ok(lesson.clone()),
            None => export::from_disk(path),
        }
    }

    pub fn has_unsaved_edits(&self, path: &Path) -> bool {
        self.edited_lessons.iter().any(|(edited, _)| edited == path)
    }

    /// Gives `work` a way to open lessons that reads each only once.
    pub fn with_lessons<T>(&self, work: impl FnOnce(Open) -> T) -> T {
        let open = |path: &Path| self.open(path);
        let cache = Shelf::new(&open);
        work(&|path| cache.open(path))
    }

    pub fn for_scaffolds(&self) -> Subject {
        Subject {
            misconceptions: self.misconceptions.clone(),
            verdicts: self.verdicts.clone().unwrap_or_default(),
            import: self.toolkit_import.clone(),
            ..Subject::new(&self.path, self.lesson.clone())
        }
    }

    /// Where the kernel runs.
    pub fn working_folder(&self) -> PathBuf {
        files::absolute(files::folder_of(&self.path))
    }

    /// The kernel that the author picked for this lesson, or else the likeliest.
    pub fn launcher(&self) -> Result<Launcher, KernelError> {
        let all = discover(&self.working_folder());
        match all.iter().find(|launcher| Some(&launcher.location) == self.picked_kernel.as_ref()) {
            Some(picked) => Ok(picked.clone()),
            None => Launcher::for_lesson(&all, &self.lesson),
        }
    }
}
