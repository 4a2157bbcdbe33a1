//! Notebooks in a course's folder that are made from its lessons, and hold answers that no mark hides.

use std::collections::BTreeMap;
use std::path::Path;

use arcwright_export::stamp::{self, Provenance};

use super::{copies, from_root};
use crate::course::Course;
use crate::files;

/// nbgrader keeps these beside `source`.
const HANDED_IN: [&str; 3] = ["submitted", "autograded", "feedback"];

/// The course without them, and a warning for each.
pub(super) fn set_aside(course: &Course) -> (Course, Vec<String>) {
    let found: BTreeMap<&Path, &str> = course.notebooks().filter_map(|it| around(course, it)).collect();
    let mut rest = course.clone();
    // A module goes with its main notebook, so a true lesson among its companions takes that place.
    for module in rest.arcs.iter_mut().flat_map(|arc| &mut arc.modules).filter(|it| around(course, &it.main).is_some())
    {
        if let Some(lesson) = module.companions.iter_mut().find(|it| around(course, it).is_none()) {
            std::mem::swap(&mut module.main, lesson);
        }
    }
    let rest = found.keys().fold(rest, |rest, path| rest.without(path));
    let warn =
        |(path, what): (&&Path, &&str)| format!("{} {what}, and is left out", from_root(&course.root, path).display());
    (rest, found.iter().map(warn).collect())
}

/// The notebook or a folder above it, and what that is.
fn around<'a>(course: &Course, notebook: &'a Path) -> Option<(&'a Path, &'static str)> {
    let depth = from_root(&course.root, notebook).iter().count();
    let folders = notebook.ancestors().take(depth).skip(1).filter_map(|folder| {
        if HANDED_IN.iter().any(|name| folder.ends_with(name)) && folder.with_file_name("source").is_dir() {
            return Some((folder, "holds the work that students handed in"));
        }
        folder.join(copies::FILE_NAME).is_file().then_some((folder, "is an earlier export"))
    });
    let is_distilled = || {
        files::name_of(notebook).ends_with("_distilled.ipynb")
            && files::read(notebook).is_ok_and(|it| stamp::provenance(&it) != Provenance::Foreign)
    };
    folders.last().or_else(|| is_distilled().then_some((notebook, "is a distilled notebook")))
}
