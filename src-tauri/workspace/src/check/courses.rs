//! The course findings of the folders that are checked.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use arcwright_check::{Finding, Fix, Severity};
use arcwright_lesson::Lesson;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::{CheckedFile, rules};
use crate::config::Config;
use crate::course::Course;
use crate::course::findings::{self, CourseFinding, folders};
use crate::{Result, export, files};

/// Each round takes one fix in each lesson, since a fix is a whole edited notebook.
const MOST_ROUNDS: usize = 256;

/// A course finding that is about a `.py` file or an arc's folder.
pub struct OtherFinding {
    pub path: PathBuf,
    pub line: Option<usize>,
    pub rule: &'static str,
    pub severity: Severity,
    pub message: String,
    /// The notebook's text, and the file's.
    pub difference: Option<(String, String)>,
}

/// Lessons by their absolute paths.
type Lessons = FxHashMap<PathBuf, Arc<Lesson>>;

pub(super) struct Courses {
    courses: Vec<Course>,
    /// Each as it was given, and its absolute path.
    folders: Vec<(PathBuf, PathBuf)>,
    lessons: Lessons,
}

impl Courses {
    /// Also returns the faults in the lists of modules in `arcwright.toml`.
    pub fn around(paths: &[PathBuf], checked: &[Result<CheckedFile>]) -> (Self, Vec<crate::Error>) {
        let folders: Vec<_> =
            paths.iter().filter(|it| it.is_dir()).map(|it| (it.clone(), files::absolute(it))).collect();
        let signs: Vec<_> = checked.iter().flatten().map(|file| (file.absolute.as_path(), file.signs)).collect();
        let mut roots: Vec<PathBuf> = folders.iter().flat_map(|(_, folder)| folders::roots(folder, &signs)).collect();
        roots.sort();
        roots.dedup();
        let (mut courses, mut troubles) = (Vec::new(), Vec::new());
        for root in roots {
            match Course::scan(&root) {
                Ok(course) => courses.push(course),
                Err(error) if Config::read(&root).is_ok_and(|config| !config.arcs.is_empty()) => troubles.push(error),
                // The check of its files says so, if it is in what was asked about.
                Err(_) => {}
            }
        }
        let read = checked.iter().flatten().filter_map(|file| Some((file.absolute.clone(), file.lesson.clone()?)));
        (Self { courses, folders, lessons: read.collect() }, troubles)
    }

    fn find(&self, lessons: &Lessons) -> Vec<CourseFinding> {
        let open = |path: &Path| lessons.get(path).cloned().map_or_else(|| export::from_disk(path), Ok);
        let of = |course: &Course| {
            let is_inner = |other: &&Course| other.root != course.root && other.root.starts_with(&course.root);
            let mut found = findings::find(course, &open);
            found.retain(|it| !self.courses.iter().filter(is_inner).any(|inner| it.path.starts_with(&inner.root)));
            found.retain(|it| self.as_given(&it.path).is_some());
            found
        };
        self.courses.par_iter().flat_map_iter(of).collect()
    }

    /// `None` for a part of the course that was not asked about.
    fn as_given(&self, path: &Path) -> Option<PathBuf> {
        self.folders.iter().find_map(|(given, absolute)| {
            let inside = path.strip_prefix(absolute).ok()?;
            Some(if inside.as_os_str().is_empty() { given.clone() } else { given.join(inside) })
        })
    }

    /// Each lesson that the fixes change, as they leave it, with how many there were. Nothing is written.
    pub fn fixed(&self) -> FxHashMap<PathBuf, (Arc<Lesson>, usize)> {
        let (mut lessons, mut fixed) = (self.lessons.clone(), FxHashMap::default());
        for _ in 0..MOST_ROUNDS {
            let fixes = self.find(&lessons).into_iter().filter_map(|finding| Some((finding.path, finding.fix?.1)));
            let one_each: FxHashMap<_, _> = fixes.collect();
            if one_each.is_empty() {
                break;
            }
            for (path, notebook) in one_each {
                let lesson = Arc::new(Lesson::new(notebook));
                let count = fixed.get(&path).map_or(1, |(_, count)| count + 1);
                lessons.insert(path.clone(), lesson.clone());
                fixed.insert(path, (lesson, count));
            }
        }
        fixed
    }

    /// Adds the findings in notebooks to those of their files, and returns the others.
    pub fn report(&self, checked: &mut [Result<CheckedFile>]) -> Vec<OtherFinding> {
        let mut others = Vec::new();
        for CourseFinding { path, cell, line, rule, severity, message, fix, difference } in self.find(&self.lessons) {
            let Some(index) = cell else {
                let path = self.as_given(&path).unwrap_or(path);
                others.push(OtherFinding { path, line, rule, severity, message, difference });
                continue;
            };
            let file = checked.iter_mut().flatten().find(|file| file.absolute == path);
            if let Some((file, rule)) = file.zip(rules::named(rule).ok()) {
                let fix = fix.map(|(title, notebook)| Fix::rewriting(title, index, notebook.cells[index].source()));
                file.add(Finding { rule, severity, cell, line, message, fix });
            }
        }
        others
    }
}
