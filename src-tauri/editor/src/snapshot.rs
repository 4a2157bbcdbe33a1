//! A lesson and its course as they stood at one moment. Slow work reads this, and so needs no lock.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use arcwright_kernel::verify::CellVerdict;
use arcwright_kernel::{KernelError, Launcher, discover};
use arcwright_lesson::Lesson;
use arcwright_scaffold::Misconception;
use arcwright_workspace::check::{self, Checker, Scope};
use arcwright_workspace::course::{self, Course};
use arcwright_workspace::file_cache::FileCache;
use arcwright_workspace::lessons::{self, LessonCache, Open};
use arcwright_workspace::scaffold::{LessonToScaffold, TriedImport};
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
    pub checked_lessons: Arc<FileCache<Arc<Lesson>>>,
}

impl Snapshot {
    pub fn file(&self) -> Option<&Path> {
        self.has_file.then_some(&self.path)
    }

    /// The folder or the lesson from which its course is read.
    fn course_start(&self) -> Result<&Path> {
        let start = self.chosen_course.as_deref().or(self.file());
        start.ok_or_else(|| Error::refused("save the lesson first, or choose a folder"))
    }

    pub fn course_root(&self) -> Result<PathBuf> {
        match &self.chosen_course {
            Some(root) => Ok(root.clone()),
            None => Ok(course::root_of(self.course_start()?)),
        }
    }

    /// All that is in the course's folder.
    pub fn course(&self) -> Result<Arc<Course>> {
        course::read(self.course_start()?)
    }

    /// As [`Self::course`], but a notebook that nothing makes a module is a course by itself.
    pub fn course_of_lesson(&self) -> Result<Arc<Course>> {
        match &self.chosen_course {
            Some(root) => course::read(root),
            None => course::of_lesson(&self.path),
        }
    }

    /// The lesson as a course by itself, whatever lies beside it.
    pub fn lesson_as_course(&self) -> Result<Arc<Course>> {
        course::of_paths(std::slice::from_ref(&self.path)).map(Arc::new)
    }

    /// Any lesson, with its unsaved edits if it has some.
    pub fn open(&self, path: &Path) -> Result<Arc<Lesson>> {
        self.in_memory(path).map_or_else(|| lessons::from_disk(path), Ok)
    }

    fn in_memory(&self, path: &Path) -> Option<Arc<Lesson>> {
        if path == self.path {
            return Some(self.lesson.clone());
        }
        let (_, lesson) = self.edited_lessons.iter().find(|(edited, _)| edited == path)?;
        Some(lesson.clone())
    }

    /// Lends `work` a checker for these lessons.
    pub fn with_checker<T>(&self, lessons: &[PathBuf], work: impl FnOnce(&Checker) -> T) -> T {
        self.with_lessons(|open| self.check_with(lessons, open, work))
    }

    /// Lends `work` a checker for this lesson. That is asked for after every edit, so the other lessons are remembered.
    pub fn with_own_checker<T>(&self, work: impl FnOnce(&Checker) -> T) -> T {
        let open = |path: &Path| match self.in_memory(path) {
            Some(lesson) => Ok(lesson),
            None => self.checked_lessons.get_or_read(path, || lessons::from_disk(path)),
        };
        let own = if self.has_file { std::slice::from_ref(&self.path) } else { &[] };
        self.check_with(own, &open, work)
    }

    fn check_with<T>(&self, lessons: &[PathBuf], open: Open, work: impl FnOnce(&Checker) -> T) -> T {
        let is_edited = |path: &Path| self.in_memory(path).is_some();
        check::with_checker(
            Scope { lessons, folders: self.chosen_course.as_slice(), open, is_edited: &is_edited },
            work,
        )
    }

    pub fn has_unsaved_edits(&self, path: &Path) -> bool {
        self.edited_lessons.iter().any(|(edited, _)| edited == path)
    }

    /// Gives `work` a way to open lessons that reads each only once.
    pub fn with_lessons<T>(&self, work: impl FnOnce(Open) -> T) -> T {
        let open = |path: &Path| self.open(path);
        let cache = LessonCache::new(&open);
        work(&|path| cache.open(path))
    }

    pub fn for_scaffolds(&self) -> LessonToScaffold {
        LessonToScaffold {
            misconceptions: self.misconceptions.clone(),
            verdicts: self.verdicts.clone().unwrap_or_default(),
            import: self.toolkit_import.clone(),
            ..LessonToScaffold::new(&self.path, self.lesson.clone())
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
