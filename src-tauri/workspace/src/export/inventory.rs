//! Which artifacts a course has, and whether each is up to date.

use std::path::{Path, PathBuf};

use arcwright_export::stamp::{self, Provenance};
use arcwright_render::reader::Assets;
use serde::Serialize;
use ts_rs::TS;

use super::module::{self, ModuleKind};
use super::{Artifact, Freshness, Handout, Open, arc_toolkit, handout, published};
use crate::course::Course;
use crate::{Result, files};

const KINDS: [ModuleKind; 4] = [ModuleKind::Previous, ModuleKind::Summary, ModuleKind::Distilled, ModuleKind::Student];

#[derive(Clone, Copy, Debug, PartialEq, Serialize, TS)]
#[serde(rename_all = "camelCase")]
pub enum ArtifactKind {
    Toolkit,
    Course,
    Html,
    #[serde(untagged)]
    OfModule(ModuleKind),
}

/// Each arc's toolkit, the previous modules that lessons import, the exported course, and each other artifact that is
/// in its place. One that can no longer be made is stale. Lessons are opened many times, so give a [`super::LessonCache`].
pub fn exported(course: &Course, assets: Assets, open: Open) -> Vec<(PathBuf, Freshness, ArtifactKind)> {
    let freshness_of = |path: &PathBuf, build: &dyn Fn() -> Result<Artifact>| match files::read_if_there(path) {
        Ok(None) => Freshness::Missing,
        Ok(Some(bytes)) if !bytes.is_empty() && stamp::provenance(&bytes) == Provenance::Foreign => Freshness::Foreign,
        _ => build().and_then(|it| Artifact { path: path.clone(), ..it }.freshness()).unwrap_or(Freshness::Stale),
    };
    let mut found: Vec<(PathBuf, Freshness, ArtifactKind)> = Vec::new();
    for (nth, path) in course.arcs.iter().map(|arc| arc.toolkit_path()).enumerate() {
        let freshness = freshness_of(&path, &|| arc_toolkit(course, nth, open));
        found.push((path, freshness, ArtifactKind::Toolkit));
    }
    for lesson in course.notebooks() {
        for kind in KINDS {
            let path = kind.place(course, lesson, open);
            let is_wanted =
                path.exists() || (kind == ModuleKind::Previous && module::imported_previous(lesson, open).is_some());
            // A `previous_modules.py` that lessons share is current if it is so for one of them.
            if is_wanted && !found.iter().any(|it| it.0 == path && it.1 == Freshness::Current) {
                found.retain(|it| it.0 != path);
                let freshness = freshness_of(&path, &|| module::build(kind, course, lesson, open));
                found.push((path, freshness, ArtifactKind::OfModule(kind)));
            }
        }
    }
    let folder = handout::default_folder(course);
    let freshness = if folder.exists() { as_a_whole(handout(course, &folder, open)) } else { Freshness::Missing };
    found.push((folder, freshness, ArtifactKind::Course));
    for pages in published::find(course) {
        found.push((pages.path.clone(), as_a_whole(pages.remake(course, assets, open)), ArtifactKind::Html));
    }
    found
}

fn as_a_whole(built: Result<Handout>) -> Freshness {
    match built.and_then(|it| it.freshness()).as_deref() {
        Ok([only]) => *only,
        Ok(all) if all.iter().all(|it| *it == Freshness::Current) => Freshness::Current,
        _ => Freshness::Stale,
    }
}

/// What belongs at a path that [`exported`] lists. Lessons that share a `previous_modules.py` get that of the last.
pub fn remake(course: &Course, path: &Path, assets: Assets, open: Open) -> Result<Handout> {
    if let Some(arc) = course.arcs.iter().position(|arc| arc.toolkit_path() == path) {
        return Ok(vec![arc_toolkit(course, arc, open)?].into());
    }
    if let Some(pages) = published::find(course).iter().find(|it| it.path == path) {
        return pages.remake(course, assets, open);
    }
    let companions = course.modules().flat_map(|it| &it.companions);
    let all = companions.chain(course.modules().map(|it| &it.main)).flat_map(|lesson| KINDS.map(|kind| (kind, lesson)));
    let near = all.filter(|(kind, lesson)| kind.default_path(course, lesson).parent() == path.parent());
    match near.filter(|(kind, lesson)| kind.place(course, lesson, open) == path).last() {
        Some((kind, lesson)) => Ok(vec![module::in_place(kind, course, lesson, open)?].into()),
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
    use crate::export::{from_disk, in_place, write};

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
        let course = crate::course::read(folder.path()).unwrap();
        let made = [ModuleKind::Previous, ModuleKind::Summary]
            .map(|it| in_place(it, &course, &lessons[1].1, &from_disk).unwrap());
        write(&made, false).unwrap();
        let freshness_of =
            |open: Open, path: &Path| exported(&course, &[], open).iter().find(|it| it.0 == path).unwrap().1;
        assert_eq!(exported(&course, &[], &from_disk).len(), 4);
        assert_eq!(freshness_of(&from_disk, &course.arcs[0].toolkit_path()), Freshness::Missing);
        assert_eq!(freshness_of(&from_disk, &made[0].path), Freshness::Current);

        let edited: Open =
            &|path| if path == lessons[0].1 { Ok(Arc::new(Lesson::new(defining("z")))) } else { from_disk(path) };
        assert_eq!(freshness_of(edited, &made[0].path), Freshness::Stale);
        assert_eq!(freshness_of(edited, &made[1].path), Freshness::Current);
    }
}
