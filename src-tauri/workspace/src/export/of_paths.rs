//! `arcwright export previous`, `summary`, `distilled` and `student`: an artifact for each lesson that is named.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use arcwright_lesson::{Warning, WarningCode};
use rayon::prelude::*;

use super::module::{self, ModuleKind};
use super::{Artifact, LessonCache, Open, answers, from_disk, from_root, place, without_output};
use crate::course::{self, Course, ModuleNumber, Selection, choices, names};
use crate::{Error, Result, files};

/// The lessons that one path names.
struct Named {
    course: Arc<Course>,
    lessons: Vec<PathBuf>,
    /// The folder whose `dist` gets their artifacts.
    home: PathBuf,
    /// The artifacts keep the paths that their lessons have from here.
    folder: PathBuf,
    warnings: Vec<Warning>,
}

/// The artifact of each lesson that `paths` name, or of those in arc `only`.
pub fn of_modules(
    kind: ModuleKind,
    paths: &[PathBuf],
    only: Option<u32>,
    output: Option<&Path>,
) -> Result<Vec<Artifact>> {
    let cache = LessonCache::new(&from_disk);
    let open: Open = &|path| cache.open(path);
    let mut all = Vec::new();
    for path in paths {
        let mut named =
            if path.is_dir() { Named::folder(kind, path, output, open)? } else { Named::lesson(kind, path)? };
        if let Some(only) = only {
            named.keep_arc(only);
        }
        if named.lessons.is_empty() {
            let what = only.map_or("lesson".into(), |number| format!("lesson of arc {number}"));
            return Err(Error::in_file(path, format!("there is no {what} here")));
        }
        if kind == ModuleKind::Summary {
            named.keep_python(open);
        }
        all.push(named);
    }

    let count = all.iter().map(|named| named.with_own_artifact(kind).len()).sum();
    let mut artifacts = Vec::new();
    for named in &all {
        let make = |lesson: &&PathBuf| named.artifact(kind, lesson, output.map(|output| (output, count)), open);
        for artifact in named.with_own_artifact(kind).par_iter().map(make).collect::<Vec<_>>() {
            artifacts.push(artifact?);
        }
        if let Some(last) = artifacts.last_mut() {
            last.warnings.extend(named.warnings.iter().cloned());
        }
    }
    Ok(artifacts)
}

impl Named {
    fn folder(kind: ModuleKind, path: &Path, output: Option<&Path>, open: Open) -> Result<Self> {
        let Selection { mut course, folder, .. } = Selection::of(path)?;
        if let Some(output) = output.filter(|output| !module::is_same(output, path)) {
            course = Arc::new(without_output(&course, output));
        }
        let part = course.part_in(&folder, &folder);
        let (lessons, mut warnings): (Vec<PathBuf>, _) = if kind == ModuleKind::Student {
            let (theirs, warnings) = answers::for_students(&part);
            (theirs.notebooks().cloned().collect(), warnings)
        } else {
            let mains = course.modules().map(|module| module.main.clone());
            (mains.filter(|main| main.starts_with(&folder)).collect(), course::set_aside_warnings(&part, |_| true))
        };
        // The folder of an arc or of a module gets no `dist` of its own.
        let name = files::name_of(&folder);
        let is_part = names::arc(&name).is_some() || (ModuleNumber::of(&name).is_some() && part.modules().count() == 1);
        let home = lessons.first().filter(|_| is_part).map_or(folder.clone(), |first| course::export_home(first));
        if kind != ModuleKind::Student {
            course = Arc::new(without_unreadable_before(&course, &folder, open, &mut warnings));
        }
        if kind == ModuleKind::Previous && !is_part {
            warnings.extend(drawn_from_elsewhere(&course, &folder));
        }
        Ok(Self { course, lessons, home, folder, warnings })
    }

    fn lesson(kind: ModuleKind, path: &Path) -> Result<Self> {
        let lesson = files::absolute(path);
        let folder = files::folder_of(&lesson).to_owned();
        let mut course = course::of_lesson(&lesson)?;
        let mut home = course::export_home(&lesson);
        let is_alone = course.notebooks().count() == 1 && course.root == folder;
        let mut warnings = Vec::new();
        if is_alone && home.join(arcwright_course::CONFIG_FILE).is_file() {
            home.clone_from(&folder);
        }
        // Its folder's other lessons import the same file, which must not be emptied for the sake of this one.
        if is_alone && kind == ModuleKind::Previous && files::is_notebook(&lesson) && lesson.exists() {
            course = course::read(&lesson)?;
            if let Some(aside) = course.set_aside.iter().find(|aside| aside.path == lesson) {
                let subject = course.relative(aside.subject());
                warnings.push(
                    Warning::new(
                        WarningCode::SetAside,
                        format!("{subject} {}, so its place in the course is taken from its name", aside.reason),
                    )
                    .about_file(&subject),
                );
                course = Arc::new(choices::with_lesson(&course, &lesson)?);
            }
        }
        Ok(Self { course, lessons: vec![lesson], home, folder, warnings })
    }

    fn keep_arc(&mut self, number: u32) {
        let arcs = self.course.arcs.iter().filter(|arc| arc.number_or_zero() == number);
        let modules: Vec<_> = arcs.flat_map(|arc| &arc.modules).collect();
        self.lessons.retain(|lesson| modules.iter().any(|module| module.holds(lesson)));
    }

    /// If none is in Python they all stay, so that the author hears why there is no summary.
    fn keep_python(&mut self, open: Open) {
        let is_foreign = |path: &PathBuf| open(path).is_ok_and(|lesson| !lesson.language().is_python());
        if !self.lessons.iter().all(is_foreign) {
            self.lessons.retain(|lesson| !is_foreign(lesson));
        }
    }

    fn beside<'a>(&'a self, lesson: &'a Path) -> impl DoubleEndedIterator<Item = &'a PathBuf> {
        self.lessons.iter().filter(|other| other.parent() == lesson.parent())
    }

    /// The lessons of a folder share one file of previous modules, which is made for the last of them.
    fn with_own_artifact(&self, kind: ModuleKind) -> Vec<&PathBuf> {
        let has_one =
            |lesson: &&PathBuf| kind != ModuleKind::Previous || self.beside(lesson).next_back() == Some(*lesson);
        self.lessons.iter().filter(has_one).collect()
    }

    /// `output` comes with the number of artifacts that go there.
    fn artifact(
        &self,
        kind: ModuleKind,
        lesson: &Path,
        output: Option<(&Path, usize)>,
        open: Open,
    ) -> Result<Artifact> {
        let mut artifact = module::of_module(kind, &self.course, lesson, open)?;
        (artifact.path, artifact.within) = match output {
            Some((output, count)) => {
                (place(output, &kind.name_beside(&from_root(&self.folder, lesson)), count), output.into())
            }
            None => (kind.path_under(&self.home, lesson), self.home.clone()),
        };
        if kind != ModuleKind::Previous {
            return Ok(artifact);
        }
        let imported = module::imported_previous(lesson, open);
        if imported
            .is_some_and(|file| file != kind.name_beside(lesson) && file.file_name() != artifact.path.file_name())
        {
            artifact.warnings.push(
                Warning::new(
                    WarningCode::PreviousName,
                    "it imports `previous_chapters`; export to previous_chapters.py, or change the import",
                )
                .in_file(files::name_of(lesson)),
            );
        }
        if self.beside(lesson).count() > 1 {
            artifact.warnings.push(module::shared_previous(lesson));
        }
        Ok(artifact)
    }
}

/// The main notebooks that come before the first one in a folder.
fn before<'a>(course: &'a Course, folder: &'a Path) -> impl Iterator<Item = &'a PathBuf> {
    course.modules().map(|module| &module.main).take_while(move |main| !main.starts_with(folder))
}

/// A broken lesson that was not named does not stop the export of those that were.
fn without_unreadable_before(course: &Course, folder: &Path, open: Open, warnings: &mut Vec<Warning>) -> Course {
    let mut rest = course.clone();
    for main in before(course, folder) {
        if let Err(error) = open(main) {
            let message = format!("{error}; its code is left out");
            warnings.push(Warning::new(WarningCode::SetAside, message).about_file(course.relative(main)));
            for arc in &mut rest.arcs {
                arc.modules.retain(|module| module.main != *main);
            }
        }
    }
    rest
}

/// The author who names a folder may not expect the folders beside it to count.
fn drawn_from_elsewhere(course: &Course, folder: &Path) -> Option<Warning> {
    let first = course.relative(before(course, folder).next()?);
    let lessons = crate::count(before(course, folder).count(), "lesson");
    let message = format!(
        "the code of {lessons} from before this folder is included, from {first} on; `arcwright course` shows the course"
    );
    Some(Warning::new(WarningCode::SharedPrevious, message).about_file(first))
}
