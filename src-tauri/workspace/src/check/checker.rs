//! Gathers what lies around the lessons that are to be checked, once for all of them.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use arcwright_check::{Checked, CourseContext, CourseFiles, Finding, Inputs};
use arcwright_course::{Course, shared_code};
use arcwright_lesson::{Lesson, Profile};
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::course_files::DiskAndEdits;
use super::settings::FolderSettings;
use crate::config::Config;
use crate::course::CourseReader;
use crate::lessons::{LessonCache, Open};
use crate::{Error, Result, files};

/// What is to be checked. All paths are absolute.
#[derive(Clone, Copy)]
pub struct Scope<'a> {
    pub lessons: &'a [PathBuf],
    /// The folders that the author named or opened.
    pub folders: &'a [PathBuf],
    pub open: Open<'a>,
    /// Whether `open` gives a lesson with edits that its file lacks.
    pub is_edited: &'a (dyn Fn(&Path) -> bool + Sync),
}

pub struct Checker<'a> {
    scope: Scope<'a>,
    reader: &'a CourseReader,
    files: &'a DiskAndEdits<'a>,
    /// By folder. One whose settings have a fault is missing, and each of its lessons reports that.
    settings: FxHashMap<&'a Path, Arc<FolderSettings>>,
    courses: Vec<(&'a Course, CourseContext<'a>)>,
    /// By lesson, an index into `courses`.
    course_of: FxHashMap<&'a Path, usize>,
}

/// The checker borrows the courses that are read here, and so is lent to `work`.
pub fn with_checker<T>(scope: Scope, work: impl FnOnce(&Checker) -> T) -> T {
    with_checker_and_reader(scope, &CourseReader::default(), work)
}

pub(super) fn with_checker_and_reader<T>(scope: Scope, reader: &CourseReader, work: impl FnOnce(&Checker) -> T) -> T {
    let files = DiskAndEdits { lessons: LessonCache::new(scope.open), is_edited: scope.is_edited };
    // The lessons of one folder stay together, so that two threads seldom scan the same course.
    let by_folder: Vec<&[PathBuf]> =
        scope.lessons.chunk_by(|one, next| files::folder_of(one) == files::folder_of(next)).collect();
    let settings = by_folder
        .par_iter()
        .map(|lessons| files::folder_of(&lessons[0]))
        .filter_map(|folder| Some((folder, Arc::new(FolderSettings::of(folder, reader).ok()?))))
        .collect();
    let in_courses: Vec<(&Path, Arc<Course>)> = by_folder
        .into_par_iter()
        .flatten_iter()
        .filter_map(|lesson| Some((lesson.as_path(), course_around(lesson, scope.folders, reader, &files)?)))
        .collect();

    let mut courses: Vec<&Course> = Vec::new();
    let mut course_of = FxHashMap::default();
    for (lesson, course) in &in_courses {
        let known = courses.iter().position(|known| std::ptr::eq(*known, &**course));
        course_of.insert(*lesson, known.unwrap_or(courses.len()));
        if known.is_none() {
            courses.push(course);
        }
    }
    let courses =
        courses.into_par_iter().with_max_len(1).map(|course| (course, CourseContext::new(course, &files))).collect();
    work(&Checker { scope, reader, files: &files, settings, courses, course_of })
}

/// `None` for a notebook that only happens to lie among others, and where the course cannot be read.
fn course_around(lesson: &Path, named: &[PathBuf], reader: &CourseReader, files: &DiskAndEdits) -> Option<Arc<Course>> {
    let root = reader.root_of_lesson(lesson);
    if !root.is_evident && !files.may_share_code(lesson) {
        return None;
    }
    let starts_by_importing = |course: &Course| {
        let Some(first) = course.notebooks().next().filter(|first| files.may_share_code(first)) else { return false };
        files.lesson(first).is_some_and(|first| !shared_code::imports(&first).is_empty())
    };
    // A course does not start by importing earlier code, so such a folder is a piece of the one that was named.
    let mut course = arcwright_course::Folders::course_at(reader, &root.folder)?;
    while let Some(outer) = course.root.parent()
        && named.iter().any(|folder| outer.starts_with(folder))
        && !course.is_configured
        && starts_by_importing(&course)
    {
        course = arcwright_course::Folders::course_at(reader, outer)?;
    }
    Some(course)
}

impl Checker<'_> {
    /// `path` is `None` for a lesson that is not saved yet.
    pub fn check(&self, path: Option<&Path>, lesson: &Lesson, profile: Option<Profile>) -> Result<Checked> {
        self.with_inputs(path, lesson, profile, |inputs| arcwright_check::check(lesson, inputs))
    }

    /// Applies the safe fixes, or with `unsafe_too` all. Returns how many there were.
    pub fn fix_all(
        &self,
        path: Option<&Path>,
        lesson: &Lesson,
        profile: Option<Profile>,
        unsafe_too: bool,
    ) -> Result<(Lesson, usize)> {
        self.with_inputs(path, lesson, profile, |inputs| arcwright_check::fix_all(lesson, inputs, unsafe_too))
    }

    fn with_inputs<T>(
        &self,
        path: Option<&Path>,
        lesson: &Lesson,
        profile: Option<Profile>,
        work: impl FnOnce(&Inputs) -> T,
    ) -> Result<T> {
        let folder = path.map(files::folder_of);
        let settings = folder.map(|folder| self.settings(folder)).transpose()?.unwrap_or_default();
        // A lesson that is not saved yet has no folder to look in.
        let exists = |written: &str| folder.is_none_or(|folder| folder.join(written).exists());
        let course = path.and_then(|path| self.course_of.get(path)).map(|&index| &self.courses[index].1);
        Ok(work(&Inputs {
            profile: settings.profile(lesson, profile),
            levels: &settings.config.rules,
            exists: &exists,
            path,
            plan: settings.plan.as_ref().map(|plan| plan.as_deref().map_err(String::as_str)),
            course,
        }))
    }

    pub(super) fn settings(&self, folder: &Path) -> Result<Arc<FolderSettings>> {
        match self.settings.get(folder) {
            Some(settings) => Ok(settings.clone()),
            None => FolderSettings::of(folder, self.reader).map(Arc::new),
        }
    }

    /// The lesson, from memory if its course has needed it. No other is kept, since a large folder would fill the memory.
    pub fn open(&self, path: &Path) -> Result<Arc<Lesson>> {
        self.files.lessons.if_read(path).map_or_else(|| (self.scope.open)(path), Ok)
    }

    pub(super) fn has_courses(&self) -> bool {
        !self.courses.is_empty()
    }

    /// The findings about the scripts and the arcs' folders that are within these folders.
    pub fn other_findings(&self, folders: &[PathBuf]) -> Vec<Finding> {
        let mut all = Vec::new();
        for (course, context) in &self.courses {
            let Ok(settings) = self.settings(&course.root) else { continue };
            let is_in_inner_course = |file: &Path| {
                let mut roots = self.courses.iter().map(|(other, _)| &other.root);
                roots.any(|root| *root != course.root && root.starts_with(&course.root) && file.starts_with(root))
            };
            for finding in arcwright_check::check_course(context, &settings.config.rules) {
                let Some(file) = &finding.file else { continue };
                let is_named = folders.iter().any(|folder| file.starts_with(folder));
                if is_named && !is_in_inner_course(file) && !settings.excludes(file) {
                    all.push(finding);
                }
            }
        }
        all
    }

    /// Why a course whose `arcwright.toml` lists its modules cannot be read. Its lessons were checked without it.
    pub(super) fn faults_in_lists(&self) -> Vec<Error> {
        let in_folders = self
            .scope
            .lessons
            .iter()
            .filter(|lesson| self.scope.folders.iter().any(|folder| lesson.starts_with(folder)));
        let without_course = in_folders.filter(|lesson| !self.course_of.contains_key(lesson.as_path()));
        let mut roots: Vec<PathBuf> = without_course.map(|lesson| self.reader.root_of_lesson(lesson).folder).collect();
        roots.sort();
        roots.dedup();
        roots.retain(|root| Config::read(root).is_ok_and(|config| !config.layout.arcs.is_empty()));
        roots.iter().filter_map(|root| self.reader.course(root).err()).collect()
    }
}
