//! How a course was read, for `arcwright course`.

use std::path::{Path, PathBuf};

use arcwright_course::{Course, Module, SetAside, names};
use arcwright_lesson::{Lesson, Warning};
use arcwright_log::OrLog;
use rayon::prelude::*;
use serde::Serialize;

use crate::{Error, Result, files, lessons};

/// Paths are from the root.
#[derive(Debug, Serialize)]
pub struct Description {
    pub root: PathBuf,
    pub arcs: Vec<DescribedArc>,
    pub set_aside: Vec<DescribedAside>,
    /// The notebooks that students do not get.
    pub kept_back: Vec<String>,
    #[serde(serialize_with = "arcwright_lesson::warning::as_texts")]
    pub warnings: Vec<Warning>,
}

#[derive(Debug, Serialize)]
pub struct DescribedArc {
    pub number: u32,
    pub title: String,
    pub toolkit: String,
    pub modules: Vec<DescribedModule>,
}

#[derive(Debug, Serialize)]
pub struct DescribedModule {
    pub path: String,
    pub title: String,
    pub companions: Vec<String>,
}

#[derive(Debug, Serialize)]
pub struct DescribedAside {
    pub path: String,
    /// A sentence about the notebook or its folder.
    pub reason: String,
    pub code: &'static str,
    /// The folder that is set aside as a whole, if the notebook is in one.
    pub folder: Option<String>,
}

pub fn describe(path: &Path) -> Result<Description> {
    if !path.is_dir() {
        std::fs::metadata(path).map_err(Error::io("read", path))?;
        if !files::is_notebook(path) {
            return Err(Error::in_file(path, "it is neither a folder nor a notebook"));
        }
    }
    let course = super::read(path)?;
    let mut arcs = Vec::new();
    for arc in &course.arcs {
        arcs.push(DescribedArc {
            number: arc.number_or_zero(),
            title: arc.title.clone(),
            toolkit: course.relative(&arc.toolkit_path()),
            modules: arc.modules.par_iter().map(|module| describe_module(&course, module)).collect(),
        });
    }
    let mut set_aside = Vec::new();
    for aside in &course.set_aside {
        let folder = aside.folder.as_ref().map(|folder| course.relative(folder));
        let reason = reason_of(&course, aside);
        set_aside.push(DescribedAside {
            path: course.relative(&aside.path),
            reason,
            code: aside.reason.code(),
            folder,
        });
    }
    let kept_back = course.kept_back.iter().map(|notebook| course.relative(notebook)).collect();
    Ok(Description {
        root: course.root.clone(),
        arcs,
        set_aside,
        kept_back,
        warnings: super::unknown_path_warnings(&course),
    })
}

/// "it is named as a draft", or a sentence about its folder.
fn reason_of(course: &Course, aside: &SetAside) -> String {
    match &aside.folder {
        Some(folder) => format!("{}/ {}", course.relative(folder), aside.reason),
        None => format!("it {}", aside.reason),
    }
}

fn describe_module(course: &Course, module: &Module) -> DescribedModule {
    let title =
        lessons::from_disk(&module.main).or_log("read a module for its title").and_then(|lesson| title_of(&lesson));
    DescribedModule {
        path: course.relative(&module.main),
        title: title.unwrap_or_else(|| names::title_of_file(&module.main)),
        companions: module.companions.iter().map(|companion| course.relative(companion)).collect(),
    }
}

/// The lesson's own title, or else its highest heading.
pub fn title_of(lesson: &Lesson) -> Option<String> {
    let headings = (0..lesson.sections().len()).map(|section| lesson.heading_of(section));
    let highest = headings.min_by_key(|heading| heading.level).map(|heading| heading.text.as_str());
    lesson.title().or(highest).filter(|title| !title.is_empty()).map(str::to_owned)
}
