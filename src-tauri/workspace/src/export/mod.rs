//! Making artifacts, and writing them without harming a file that is not ours.

mod answers;
mod copies;
mod handout;
mod html;
mod images;
mod inventory;
mod materials;
mod module;
mod notebook;
mod of_paths;
mod proof;
mod published;
mod site;
mod toolkit;

use std::path::{Path, PathBuf};

use arcwright_export::stamp::{self, Provenance};
use arcwright_export::toolkit::Symbol;
use arcwright_lesson::Warning;
pub use arcwright_render::reader::Mode as ReaderMode;
use serde::Serialize;

pub use self::handout::{Handout, course, default_folder, handout};
pub use self::html::{Edition, HtmlOptions, html};
pub use self::images::OutsideImages;
pub use self::inventory::{ArtifactKind, exported, remake};
pub use self::module::{ModuleKind, in_place};
pub use self::notebook::{notebook, notebooks};
pub use self::of_paths::of_modules;
pub use self::proof::{prove, prove_from, python};
pub use self::site::site;
pub use self::toolkit::{arc_toolkit, toolkits};
use crate::batch::Batch;
use crate::course::Course;
use crate::lessons::{LessonCache, Open, from_disk, open_all};
use crate::{Error, Result, containment, files};

/// A file that is ready to be written.
#[derive(Clone, Debug)]
pub struct Artifact {
    pub path: PathBuf,
    /// The folder or file that the author chose. `path` may not lead out of it.
    pub within: PathBuf,
    pub text: String,
    pub warnings: Vec<Warning>,
    /// The Exports table of a toolkit.
    pub symbols: Vec<Symbol>,
    /// The lessons that it was made from, by the `module_index` of its symbols.
    pub sources: Vec<PathBuf>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, ts_rs::TS)]
#[serde(rename_all = "kebab-case")]
pub enum Freshness {
    Current,
    Missing,
    Stale,
    /// It was generated, and then changed by hand.
    Edited,
    /// The file there was not generated.
    Foreign,
}

impl Artifact {
    pub fn freshness(&self) -> Result<Freshness> {
        let Some(bytes) = files::read_if_there(&self.path)? else { return Ok(Freshness::Missing) };
        if String::from_utf8_lossy(&bytes).lines().eq(self.text.lines()) {
            return Ok(Freshness::Current);
        }
        Ok(match stamp::provenance(&bytes) {
            // An empty file has nothing to lose.
            _ if bytes.is_empty() => Freshness::Stale,
            Provenance::Generated => Freshness::Stale,
            Provenance::Edited => Freshness::Edited,
            Provenance::Foreign => Freshness::Foreign,
        })
    }

    fn check_target(&self, force: bool) -> Result<Freshness> {
        containment::require(&self.within, &self.path)?;
        if self.sources.iter().any(|source| files::is_same_file(source, &self.path)) {
            return Err(Error::in_file(&self.path, "this is the lesson itself; export to another name"));
        }
        self.freshness()?.allow_replacing(&self.path, force)
    }
}

impl Freshness {
    fn allow_replacing(self, path: &Path, force: bool) -> Result<Self> {
        let protected = |why| Err(Error::Protected { path: path.into(), why });
        match self {
            Freshness::Edited | Freshness::Foreign
                if !force && files::read(path).is_ok_and(|it| stamp::is_newer(&it)) =>
            {
                protected("a newer Arcwright made it")
            }
            Freshness::Edited if !force => protected("it was edited after it was exported"),
            Freshness::Foreign if !force => protected("it was not made by Arcwright"),
            freshness => Ok(freshness),
        }
    }
}

/// Writes all of them or none. Returns how each file stood before.
pub fn write(artifacts: &[Artifact], force: bool) -> Result<Vec<Freshness>> {
    let batch = Batch::default();
    let before = stage(artifacts, force, &batch)?;
    batch.commit().map(|()| before)
}

/// Like [`write`], as a part of a larger change.
pub(crate) fn stage(artifacts: &[Artifact], force: bool, batch: &Batch) -> Result<Vec<Freshness>> {
    if let Some(twice) =
        artifacts.iter().enumerate().find(|(nth, it)| artifacts[..*nth].iter().any(|other| other.path == it.path))
    {
        return Err(Error::in_file(
            &twice.1.path,
            "two exports would have this name; export their folder, or one at a time",
        ));
    }
    let before = artifacts.iter().map(|artifact| artifact.check_target(force)).collect::<Result<Vec<_>>>()?;
    for (artifact, _) in artifacts.iter().zip(&before).filter(|(_, before)| **before != Freshness::Current) {
        batch.write(&artifact.path, artifact.text.as_bytes())?;
    }
    Ok(before)
}

/// The course without the notebooks in a folder that is exported to.
fn without_output(course: &Course, output: &Path) -> Course {
    let output = files::absolute(output);
    let mut rest = course.clone();
    if !files::absolute(&course.root).starts_with(&output) {
        rest.retain(|notebook| !files::absolute(notebook).starts_with(&output));
    }
    rest
}

/// A file's path from the root of the course, or its name if it is not in there.
fn from_root(root: &Path, path: &Path) -> PathBuf {
    files::absolute(path).strip_prefix(files::absolute(root)).map_or_else(|_| files::name_of(path).into(), Into::into)
}

/// `output` names the file if there is one and it has an extension, and otherwise the folder.
fn place(output: &Path, name: &Path, count: usize) -> PathBuf {
    let is_folder = output.is_dir() || output.as_os_str().to_string_lossy().ends_with(std::path::is_separator);
    if count == 1 && !is_folder && output.extension().is_some() { output.into() } else { output.join(name) }
}
