//! How the artifacts of a course stand against its lessons.

use std::path::{Path, PathBuf};

use arcwright_render::reader::Assets;

use super::module::{self, ModuleKind};
use super::{Artifact, Freshness, Handout, Open, Shelf, arc_toolkit, handout, published};
use crate::Result;
use crate::course::Course;

const KINDS: [ModuleKind; 4] = [ModuleKind::Previous, ModuleKind::Summary, ModuleKind::Distilled, ModuleKind::Student];

/// Each arc's toolkit, and each other artifact that is at its default place. One that can no longer be made is stale.
pub(crate) fn exported(course: &Course, assets: Assets, open: Open) -> Vec<(PathBuf, Freshness)> {
    let shelf = Shelf::new(open);
    let open: Open = &|path| shelf.open(path);
    let standing = |built: Result<Artifact>| built.and_then(|it| it.freshness()).unwrap_or(Freshness::Stale);
    let mut found: Vec<(PathBuf, Freshness)> = Vec::new();
    for (nth, path) in course.arcs.iter().map(|arc| arc.toolkit_path()).enumerate() {
        let freshness = if path.exists() { standing(arc_toolkit(course, nth, open)) } else { Freshness::Missing };
        found.push((path, freshness));
    }
    for lesson in course.notebooks() {
        for kind in KINDS {
            let path = kind.default_path(course, lesson);
            // A `previous_modules.py` that lessons share is current if it is so for one of them.
            if path.exists() && !found.iter().any(|it| it.0 == path && it.1 == Freshness::Current) {
                found.retain(|it| it.0 != path);
                found.push((path, standing(module::build(kind, course, lesson, open))));
            }
        }
    }
    let as_a_whole = |built: Result<Handout>| match built.and_then(|it| it.freshness()).as_deref() {
        Ok([only]) => *only,
        Ok(all) if all.iter().all(|it| *it == Freshness::Current) => Freshness::Current,
        _ => Freshness::Stale,
    };
    let folder = handout::default_folder(course);
    if folder.exists() {
        found.push((folder.clone(), as_a_whole(handout(course, &folder, open))));
    }
    for pages in published::find(course) {
        found.push((pages.path.clone(), as_a_whole(pages.remake(course, assets, open))));
    }
    found
}

/// What belongs at a path that [`exported`] lists. Lessons that share a `previous_modules.py` get that of the last.
pub(crate) fn remake(course: &Course, path: &Path, assets: Assets, open: Open) -> Result<Handout> {
    if let Some(arc) = course.arcs.iter().position(|arc| arc.toolkit_path() == path) {
        return Ok(vec![arc_toolkit(course, arc, open)?].into());
    }
    let folder = super::default_folder(course);
    if path.starts_with(&folder) {
        return super::handout(course, &folder, open);
    }
    if let Some(pages) = published::find(course).iter().find(|it| it.path == path) {
        return pages.remake(course, assets, open);
    }
    let companions = course.modules().flat_map(|it| &it.companions);
    let all = companions.chain(course.modules().map(|it| &it.main)).flat_map(|lesson| KINDS.map(|kind| (kind, lesson)));
    match all.filter(|(kind, lesson)| kind.default_path(course, lesson) == path).last() {
        Some((kind, lesson)) => Ok(vec![super::of_module(kind, course, lesson, open)?].into()),
        None => Err(crate::Error::in_file(path, "no lesson of the course is exported there")),
    }
}

#[cfg(test)]
mod tests {
    use std::path::Path;
    use std::sync::Arc;

    use arcwright_lesson::Lesson;
    use arcwright_notebook::{CellKind, Notebook};

    use super::*;
    use crate::export::{from_disk, of_module, write};

    fn defining(name: &str) -> Notebook {
        let mut notebook = Notebook::default();
        notebook.cells = vec![notebook.ids().new_cell(CellKind::Code, &format!("def {name}():\n    return 1"))];
        notebook
    }

    #[test]
    fn an_unsaved_edit_makes_stale_what_was_exported_from_it() {
        let folder = tempfile::tempdir().unwrap();
        let lessons =
            [("a", "1.ipynb"), ("b", "2.ipynb"), ("c", "3.ipynb")].map(|(name, file)| (name, folder.path().join(file)));
        lessons.iter().for_each(|(name, path)| std::fs::write(path, defining(name).to_bytes()).unwrap());
        let course = Course::scan(folder.path()).unwrap();
        let made = [ModuleKind::Previous, ModuleKind::Summary]
            .map(|it| of_module(it, &course, &lessons[1].1, &from_disk).unwrap());
        write(&made, false).unwrap();
        let standing = |open: Open, path: &Path| exported(&course, &[], open).iter().find(|it| it.0 == path).unwrap().1;
        assert_eq!(exported(&course, &[], &from_disk).len(), 3);
        assert_eq!(standing(&from_disk, &course.arcs[0].toolkit_path()), Freshness::Missing);
        assert_eq!(standing(&from_disk, &made[0].path), Freshness::Current);

        let edited: Open =
            &|path| if path == lessons[0].1 { Ok(Arc::new(Lesson::new(defining("z")))) } else { from_disk(path) };
        assert_eq!(standing(edited, &made[0].path), Freshness::Stale);
        assert_eq!(standing(edited, &made[1].path), Freshness::Current);
    }
}
