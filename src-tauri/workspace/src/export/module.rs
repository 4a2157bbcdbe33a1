//! The artifacts of one module.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use arcwright_course::shared_code;
use arcwright_export::files_and_imports::FilesAndImports;
use arcwright_export::{student, toolkit};
use arcwright_lesson::{Lesson, Warning, WarningCode};
use serde::{Deserialize, Serialize};
use ts_rs::TS;

use super::{Artifact, Open, answers, from_root, open_all};
use crate::course::{Course, Module};
use crate::{Error, Result, files};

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
        self.path_under(&course.root, lesson)
    }

    /// `home` is the folder whose `dist` gets it.
    pub(super) fn path_under(self, home: &Path, lesson: &Path) -> PathBuf {
        let folder = match self {
            Self::Previous => return self.name_beside(lesson),
            Self::Summary => "summary",
            Self::Distilled => "distilled",
            Self::Student => "student",
        };
        home.join("dist").join(folder).join(self.name_beside(&from_root(home, lesson)))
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
    let (module, _) =
        FilesAndImports::of_lesson(&lesson).imports.into_iter().find(|(it, _)| shared_code::is_previous(it))?;
    Some(path.with_file_name(format!("{module}.py")))
}

/// As [`of_module`], at [`ModuleKind::place`]. Previous modules that a later module imports too are made for that one.
pub fn in_place(kind: ModuleKind, course: &Course, lesson: &Path, open: Open) -> Result<Artifact> {
    let path = kind.place(course, lesson, open);
    let later = course.modules().skip_while(|module| !module.notebooks().any(|it| is_same(it, lesson))).skip(1);
    let beside =
        later.flat_map(Module::notebooks).filter(|it| kind == ModuleKind::Previous && it.parent() == lesson.parent());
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
    let position = modules.iter().position(|module| module.notebooks().any(|it| is_same(it, path)));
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
            let so_far = position.map_or(&[][..], |it| &modules[..=it]).iter().flat_map(|module| module.notebooks());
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
    let warnings = exported.warnings.into_iter().map(|warning| warning.in_file(&name));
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

pub(super) fn is_same(a: &Path, b: &Path) -> bool {
    a == b || files::absolute(a) == files::absolute(b)
}

pub(super) fn shared_previous(last: &Path) -> Warning {
    Warning::new(
        WarningCode::SharedPrevious,
        format!(
            "the modules in the folder of {} share one previous_modules.py, with all that comes before that one",
            files::name_of(last)
        ),
    )
    .about_file(files::name_of(last))
}
