//! The artifacts of one module.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use arcwright_export::needs::Needs;
use arcwright_export::{student, toolkit};
use arcwright_lesson::Lesson;
use rayon::prelude::*;
use serde::{Deserialize, Serialize};
use ts_rs::TS;

use super::{Artifact, Open, Shelf, answers, by_products, from_disk, from_root, open_all, place};
use crate::course::{Course, Module, names};
use crate::{Error, Result, files};

const OTHER_NAME: &str = "it imports `previous_chapters`; export to previous_chapters.py, or change the import";

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, TS)]
#[serde(rename_all = "camelCase")]
pub enum ModuleKind {
    Previous,
    Summary,
    Distilled,
    Student,
}

impl ModuleKind {
    /// The artifact's name, in the folder that `lesson` names.
    pub(super) fn name_beside(self, lesson: &Path) -> PathBuf {
        let stem = lesson.file_stem().unwrap_or_default().to_string_lossy();
        match self {
            Self::Previous => lesson.with_file_name("previous_modules.py"),
            Self::Summary => lesson.with_file_name(format!("{stem}_summary.py")),
            Self::Distilled => lesson.with_file_name(format!("{stem}_distilled.ipynb")),
            Self::Student => lesson.into(),
        }
    }

    pub(super) fn default_path(self, course: &Course, lesson: &Path) -> PathBuf {
        let folder = match self {
            Self::Previous => return self.name_beside(lesson),
            Self::Summary => "summary",
            Self::Distilled => "distilled",
            Self::Student => "student",
        };
        course.root.join("dist").join(folder).join(self.name_beside(&from_root(&course.root, lesson)))
    }

    /// Where the window puts it: the default path, unless the lesson imports it by another name.
    pub(super) fn place(self, course: &Course, lesson: &Path, open: Open) -> PathBuf {
        let imported = if self == Self::Previous { imported_previous(lesson, open) } else { None };
        imported.unwrap_or_else(|| self.default_path(course, lesson))
    }
}

/// The artifact at its default path. `lesson` may be a companion, or no part of the course.
pub(super) fn of_module(kind: ModuleKind, course: &Course, lesson: &Path, open: Open) -> Result<Artifact> {
    let mut artifact = build(kind, course, lesson, open)?;
    if kind == ModuleKind::Student {
        artifact.warnings.extend(answers::in_toolkit(course, lesson, open));
    }
    Ok(artifact)
}

/// The file of previous modules that the lesson imports, by either of its names.
pub(super) fn imported_previous(path: &Path, open: Open) -> Option<PathBuf> {
    let lesson = open(path).ok().filter(|it| it.cells().iter().any(|cell| cell.source().contains("previous_")))?;
    let (module, _) = Needs::of_lesson(&lesson).imports.into_iter().find(|(it, _)| toolkit::is_previous(it))?;
    Some(path.with_file_name(format!("{module}.py")))
}

/// As [`of_module`], at [`ModuleKind::place`]. Previous modules that a later module imports too are made for that one.
pub fn in_place(kind: ModuleKind, course: &Course, lesson: &Path, open: Open) -> Result<Artifact> {
    let path = kind.place(course, lesson, open);
    let later = course.modules().skip_while(|module| !notebooks(module).any(|it| is_same(it, lesson))).skip(1);
    let beside = later.flat_map(notebooks).filter(|it| kind == ModuleKind::Previous && it.parent() == lesson.parent());
    let sharer = beside.filter(|it| imported_previous(it, open).as_ref() == Some(&path)).last();
    let mut artifact = of_module(kind, course, sharer.map_or(lesson, PathBuf::as_path), open)?;
    artifact.warnings.extend(sharer.map(|it| shared_previous(it)));
    Ok(Artifact { path, ..artifact })
}

/// As [`of_module`], without the warnings about other files.
pub(super) fn build(kind: ModuleKind, course: &Course, path: &Path, open: Open) -> Result<Artifact> {
    build_sparing(kind, course, path, open, None)
}

/// Previous modules take from module `sparing` and later ones only what is imported.
pub(super) fn build_sparing(
    kind: ModuleKind,
    course: &Course,
    path: &Path,
    open: Open,
    sparing: Option<usize>,
) -> Result<Artifact> {
    let (lesson, name) = (open(path)?, course.name_of(path));
    let modules: Vec<&Module> = course.modules().collect();
    let position = modules.iter().position(|module| notebooks(module).any(|it| is_same(it, path)));
    let mut sources: Vec<PathBuf> = match kind {
        ModuleKind::Student => Vec::new(),
        _ => modules[..position.unwrap_or(0)].iter().map(|it| it.main.clone()).collect(),
    };
    let earlier = Named::open(course, &sources, open)?;
    let own = toolkit::Module { name: &name, lesson: &lesson, exports: true };
    sources.push(path.into());
    let artifact = |text, warnings, symbols| Artifact {
        path: kind.default_path(course, path),
        within: course.root.clone(),
        text,
        warnings,
        symbols,
        sources,
    };
    let exported = match kind {
        ModuleKind::Previous => {
            // One file serves all the notebooks of a folder.
            let so_far = position.map_or(&[][..], |it| &modules[..=it]).iter().flat_map(|it| notebooks(it));
            let beside =
                so_far.filter(|it| is_same(files::folder_of(it), files::folder_of(path)) && !is_same(it, path));
            let beside = Named::open(course, &beside.filter(|it| open(it).is_ok()).cloned().collect::<Vec<_>>(), open)?;
            let title = format!("What comes before {}.", course.name_of(position.map_or(path, |it| &modules[it].main)));
            let built = toolkit::previous(&title, &earlier.modules(), &[vec![own], beside.modules()].concat(), sparing);
            return Ok(artifact(built.text, built.warnings, built.symbols));
        }
        ModuleKind::Summary => toolkit::summary(&earlier.modules(), own),
        ModuleKind::Distilled => toolkit::distilled(&earlier.modules(), own),
        ModuleKind::Student => student::export(&lesson),
    };
    let exported = exported.map_err(|message| Error::in_file(path, message))?;
    let is_placed = |warning: &str| kind != ModuleKind::Student && warning.contains(".ipynb: ");
    let warnings = exported.warnings.into_iter().map(|it| if is_placed(&it) { it } else { format!("{name}: {it}") });
    Ok(artifact(exported.text, warnings.collect(), Vec::new()))
}

/// Lessons, with the names that the course knows them by.
struct Named(Vec<(String, Arc<Lesson>)>);

impl Named {
    fn open(course: &Course, paths: &[PathBuf], open: Open) -> Result<Self> {
        Ok(Self(paths.iter().map(|path| course.name_of(path)).zip(open_all(paths, open)?).collect()))
    }

    fn modules(&self) -> Vec<toolkit::Module<'_>> {
        self.0.iter().map(|(name, lesson)| toolkit::Module { name, lesson, exports: true }).collect()
    }
}

fn notebooks(module: &Module) -> impl Iterator<Item = &PathBuf> {
    [&module.main].into_iter().chain(&module.companions)
}

pub(super) fn is_same(a: &Path, b: &Path) -> bool {
    a == b || files::absolute(a) == files::absolute(b)
}

/// The notebooks that students get: all but the companions that are named as answers or drafts.
pub(super) fn for_students(course: &Course) -> impl Iterator<Item = &PathBuf> {
    course.modules().flat_map(move |module| {
        let shared = from_root(&course.root, files::folder_of(&module.main));
        notebooks(module).filter(move |it| {
            let path = from_root(&course.root, it);
            let mut own = path.strip_prefix(&shared).unwrap_or(&path).iter();
            **it == module.main || !own.any(|name| names::is_kept_back(&name.to_string_lossy()))
        })
    })
}

/// The artifact of each lesson that `paths` name, or of those in arc `only`.
pub fn of_modules(
    kind: ModuleKind,
    paths: &[PathBuf],
    only: Option<u32>,
    output: Option<&Path>,
) -> Result<Vec<Artifact>> {
    let shelf = Shelf::new(&from_disk);
    let mut named = Vec::new();
    for path in paths {
        let whole = files::absolute(path);
        let course = if path.is_dir() { course_of_folder(&whole)? } else { Course::of_lesson(&whole)? };
        let course =
            output.filter(|it| path.is_dir() && !is_same(it, path)).map_or(course.clone(), |it| course.without(it));
        let (course, set_aside) = match kind {
            ModuleKind::Student if path.is_dir() => by_products::set_aside(&course),
            _ => (course, Vec::new()),
        };
        let mut lessons: Vec<&PathBuf> = match kind {
            _ if !path.is_dir() => vec![&whole],
            ModuleKind::Student => for_students(&course).collect(),
            _ => course.modules().map(|it| &it.main).collect(),
        };
        let arc_of = |lesson: &PathBuf| {
            course.arcs.iter().find(|arc| arc.modules.iter().flat_map(notebooks).any(|it| it == lesson))
        };
        lessons.retain(|it| {
            it.starts_with(&whole)
                && only.is_none_or(|only| arc_of(it).is_some_and(|arc| arc.number.unwrap_or(0) == only))
        });
        if lessons.is_empty() {
            return Err(Error::in_file(
                path,
                only.map_or("there is no lesson here".into(), |it| format!("there is no lesson of arc {it} here")),
            ));
        }
        let is_foreign = |path: &Path| shelf.open(path).is_ok_and(|it| !it.language().is_python());
        if kind == ModuleKind::Summary && !lessons.iter().all(|it| is_foreign(it)) {
            lessons.retain(|it| !is_foreign(it));
        }
        let all = lessons.clone();
        let sharers = |lesson: &Path| all.iter().filter(|it| it.parent() == lesson.parent()).collect::<Vec<_>>();
        if kind == ModuleKind::Previous {
            lessons.retain(|lesson| sharers(lesson).last() == Some(&lesson));
        }
        let make = |lesson: &&PathBuf| {
            let mut artifact = of_module(kind, &course, lesson, &|path| shelf.open(path))?;
            if kind.place(&course, lesson, &|path| shelf.open(path)) != artifact.path {
                artifact.warnings.push(format!("{}: {OTHER_NAME}", files::name_of(lesson)));
            }
            if kind == ModuleKind::Previous && sharers(lesson).len() > 1 {
                artifact.warnings.push(shared_previous(lesson));
            }
            if lessons.last() == Some(lesson) {
                artifact.warnings.extend(set_aside.iter().cloned());
            }
            let name = if path.is_dir() { from_root(path, lesson) } else { files::name_of(lesson).into() };
            Ok((kind.name_beside(&name), artifact))
        };
        named.extend(lessons.par_iter().map(make).collect::<Vec<Result<_>>>());
    }
    let count = named.len();
    let placed = |(name, mut artifact): (PathBuf, Artifact)| {
        artifact.path = output.map_or(artifact.path, |output| place(output, &name, count));
        artifact.within = output.map_or(artifact.within, Into::into);
        if artifact.path.ends_with("previous_chapters.py") {
            artifact.warnings.retain(|it| !it.ends_with(OTHER_NAME));
        }
        artifact
    };
    named.into_iter().map(|it| it.map(placed)).collect()
}

pub(super) fn shared_previous(last: &Path) -> String {
    format!(
        "the modules in the folder of {} share one previous_modules.py, with all that comes before that one",
        files::name_of(last)
    )
}

/// The folder of an arc or a module is part of a larger course.
fn course_of_folder(folder: &Path) -> Result<Course> {
    let course = Course::scan(folder)?;
    let name = files::name_of(folder);
    let is_part =
        names::arc(&name).is_some() || (names::ModuleNumber::of(&name).is_some() && course.modules().count() == 1);
    let first = course.modules().next().filter(|_| is_part).map(|it| it.main.clone());
    first.map_or(Ok(course), |first| Course::of_lesson(&first))
}
