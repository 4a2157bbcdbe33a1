//! Which courses a checked folder holds, or is part of. It may hold several, or none.

use std::collections::BTreeSet;
use std::ffi::OsStr;
use std::path::{Path, PathBuf};

use arcwright_lesson::{Lesson, Profile};

use super::reading::{PREVIOUS, course_imports};
use crate::config::{self, Config};
use crate::course::names::ModuleNumber;
use crate::course::{Course, GENERATED, arc_folder, parts};

/// What one notebook shows of being in a course.
#[derive(Clone, Copy, Default)]
pub(crate) struct Signs {
    follows_conventions: bool,
    imports_earlier_code: bool,
    is_numbered: bool,
    is_in_numbered_folder: bool,
}

/// Whether the folder of a lesson, by its name or its files, is part of a course. `lesson` is absolute.
pub(crate) fn follows_conventions(lesson: &Path) -> bool {
    arc_folder(lesson).is_some() || PREVIOUS.iter().any(|module| lesson.with_file_name(format!("{module}.py")).exists())
}

impl Signs {
    /// `path` is absolute.
    pub fn of(path: &Path, lesson: &Lesson, profile: Profile, folder_follows_conventions: bool) -> Self {
        let imports_earlier_code = course_imports(lesson).next().is_some();
        let has_number = |name: &OsStr| ModuleNumber::of(&name.to_string_lossy()).is_some();
        let is_in_numbered_folder = path.iter().rev().skip(1).take(2).any(has_number);
        let is_numbered = is_in_numbered_folder || path.file_name().is_some_and(has_number);
        let follows_conventions =
            folder_follows_conventions || imports_earlier_code || (is_numbered && profile == Profile::Lesson);
        Self { follows_conventions, imports_earlier_code, is_numbered, is_in_numbered_folder }
    }

    /// The lesson is kept in memory until its course is checked. Keeping every lesson costs more than reading a few twice.
    pub fn is_likely_needed(self) -> bool {
        self.follows_conventions || self.is_in_numbered_folder
    }

    /// Its course may turn out to be checked.
    pub fn may_be_needed(self) -> bool {
        self.follows_conventions || self.is_numbered
    }
}

/// The roots of the courses, outermost first. All paths are absolute, and `lessons` are in natural order.
pub(crate) fn roots(folder: &Path, lessons: &[(&Path, Signs)]) -> Vec<PathBuf> {
    let is_source = |path: &Path| {
        path.strip_prefix(folder).is_ok_and(|inside| !parts(inside).iter().any(|it| GENERATED.contains(&it.as_str())))
    };
    let of_course = lessons.iter().filter(|(path, signs)| signs.follows_conventions && is_source(path));
    let nearest: BTreeSet<PathBuf> = of_course.map(|(path, _)| Course::root_around(path)).collect();
    // A course does not start by importing earlier code, so such a folder is a piece of the one around it.
    let is_piece = |root: &Path| {
        let first = lessons.iter().find(|(path, _)| path.starts_with(root));
        root != folder
            && root.starts_with(folder)
            && first.is_some_and(|(_, signs)| signs.imports_earlier_code)
            && Config::root_above(root).is_none()
    };
    let whole: BTreeSet<&Path> = nearest.iter().filter_map(|root| root.ancestors().find(|it| !is_piece(it))).collect();
    let stands_alone = |root: &&&Path| {
        root.join(config::FILE_NAME).is_file() || !root.ancestors().skip(1).any(|outer| whole.contains(outer))
    };
    whole.iter().filter(stands_alone).map(PathBuf::from).collect()
}
