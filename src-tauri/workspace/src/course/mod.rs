//! Reading a course from disk. What a folder means is decided in `arcwright-course`, and every feature asks here.

pub mod choices;
pub mod description;
pub(crate) mod glance;
mod reader;
pub mod reorder;
pub mod symbols;

use std::path::{Path, PathBuf};
use std::sync::Arc;

pub use arcwright_course::{Choice, Course, CourseArc, Module, ModuleNumber, Reason, SetAside, names};

pub(crate) use self::reader::CourseReader;
use arcwright_lesson::{Warning, WarningCode};

use crate::{Result, files};

/// The whole course around a folder or a lesson. Its paths are absolute.
pub fn read(path: &Path) -> Result<Arc<Course>> {
    if path.is_dir() {
        return Ok(Selection::of(path)?.course);
    }
    let reader = CourseReader::default();
    reader.course(&reader.root_of_lesson(&files::absolute(path)).folder)
}

/// The course whose code a lesson builds on and adds to.
///
/// A notebook that is set aside, or that only happens to lie among others, is a course by itself.
pub fn of_lesson(path: &Path) -> Result<Arc<Course>> {
    let path = files::absolute(path);
    let reader = CourseReader::default();
    if files::is_notebook(&path) && path.exists() {
        let root = reader.root_of_lesson(&path);
        if root.is_evident || glance::at(&path).may_share_code {
            let course = reader.course(&root.folder)?;
            if course.position_of(&path).is_some() {
                return Ok(course);
            }
        }
    }
    let root = files::folder_of(&path).to_owned();
    Ok(Arc::new(arcwright_course::of_lessons(&root, vec![Module::alone(path)], &files::absolute, &reader)))
}

/// The course that these files and folders make up, in the order given. A file that is named is a main notebook.
///
/// It has nothing that was not named, and its paths are written as they were given.
pub fn of_paths(paths: &[PathBuf]) -> Result<Course> {
    if let [folder] = paths
        && folder.is_dir()
    {
        return Ok(Selection::of(folder)?.alone());
    }
    let mut modules: Vec<Module> = Vec::new();
    let mut parts = Vec::new();
    for path in paths {
        let mut found = vec![Module::alone(path.clone())];
        if path.is_dir() {
            let part = Selection::of(path)?.alone();
            found = part.modules().cloned().collect();
            parts.push(part);
        }
        for module in found {
            if !modules.iter().any(|other| other.main == module.main) {
                modules.push(module);
            }
        }
    }
    let mut course =
        arcwright_course::of_lessons(&common_folder(paths), modules, &files::absolute, &CourseReader::default());
    for part in parts {
        course.set_aside.extend(part.set_aside);
        course.kept_back.extend(part.kept_back);
        course.named_like_answers.extend(part.named_like_answers);
    }
    Ok(course)
}

/// The root of the course around a lesson, which need not be saved yet.
pub fn root_of(lesson: &Path) -> PathBuf {
    CourseReader::default().root_of_lesson(&files::absolute(lesson)).folder
}

/// The folder whose `dist` gets the exports of a lesson that is named by itself.
pub fn export_home(lesson: &Path) -> PathBuf {
    arcwright_course::export_home(&files::absolute(lesson), &CourseReader::default())
}

/// The repository that a folder is in.
pub fn repository_of(folder: &Path) -> Option<PathBuf> {
    arcwright_course::repository_of(&files::absolute(folder), &CourseReader::default()).map(Into::into)
}

/// The lessons in a folder that was named, within their whole course.
#[derive(Clone)]
pub struct Selection {
    pub course: Arc<Course>,
    /// It is absolute, like the course's paths.
    pub folder: PathBuf,
    /// The folder as the author wrote it.
    pub given: PathBuf,
}

impl Selection {
    pub fn of(given: &Path) -> Result<Self> {
        let folder = files::absolute(given);
        let course = CourseReader::default().course_of_folder(&folder)?;
        Ok(Self { course, folder, given: given.into() })
    }

    pub fn holds(&self, path: &Path) -> bool {
        path.starts_with(&self.folder)
    }

    /// A path that starts as the author wrote it, if it is in the folder.
    pub fn as_given(&self, path: &Path) -> PathBuf {
        path.strip_prefix(&self.folder).map_or(path.into(), |inside| self.given.join(inside))
    }

    /// The selected lessons as a course of their own, with paths that start as the author wrote them.
    pub fn alone(&self) -> Course {
        self.course.part_in(&self.folder, &self.given)
    }
}

/// A line for each notebook or folder that is set aside, if `is_wanted` says that its reason matters here.
pub fn set_aside_warnings(course: &Course, is_wanted: impl Fn(Reason) -> bool) -> Vec<Warning> {
    let mut warnings = Vec::new();
    for aside in course.set_aside.iter().filter(|aside| aside.reason.is_worth_a_warning() && is_wanted(aside.reason)) {
        let name = course.relative(aside.subject());
        let message = format!("{name} {}, and is left out", aside.reason);
        warnings.push(Warning::new(WarningCode::SetAside, message).about_file(name));
    }
    warnings.dedup();
    warnings.extend(unknown_path_warnings(course));
    warnings
}

fn unknown_path_warnings(course: &Course) -> Vec<Warning> {
    let mut warnings = Vec::new();
    for path in &course.unknown_paths {
        let message = format!("[course] names {}, which is no file or folder there", names::with_slashes(path));
        warnings.push(Warning::new(WarningCode::UnknownPath, message).in_file(arcwright_course::CONFIG_FILE));
    }
    warnings
}

fn common_folder(paths: &[PathBuf]) -> PathBuf {
    let are_plain = paths.iter().all(|path| path.is_relative() && !path.starts_with(".."));
    let mut folders = Vec::new();
    for path in paths {
        let path = if are_plain { path.clone() } else { files::absolute(path) };
        folders.push(if path.is_dir() { path } else { files::folder_of(&path).into() });
    }
    let holds_all = |outer: &&Path| folders.iter().all(|folder| folder.starts_with(outer));
    let shared = folders.first().and_then(|first| first.ancestors().find(holds_all));
    shared.filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new(".")).into()
}
