//! Making artifacts, and writing them without harming a file that is not ours.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use arcwright_export::stamp::{self, Provenance};
use arcwright_export::toolkit::{self, Symbol};
use arcwright_lesson::Lesson;
use rayon::prelude::*;
use serde::Serialize;

use crate::course::{Course, CourseArc};
use crate::{Error, Result, files};

/// A file that is ready to be written.
#[derive(Clone, Debug)]
pub struct Artifact {
    pub path: PathBuf,
    pub text: String,
    pub warnings: Vec<String>,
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
        if self.sources.iter().any(|source| files::is_same_file(source, &self.path)) {
            return Err(Error::in_file(&self.path, "this is the lesson itself; export to another name"));
        }
        let protected = |why| Err(Error::Protected { path: self.path.clone(), why });
        match self.freshness()? {
            Freshness::Edited if !force => protected("it was edited after it was exported"),
            Freshness::Foreign if !force => protected("it was not made by Arcwright"),
            freshness => Ok(freshness),
        }
    }
}

/// Writes nothing if any target is protected. Returns how each file stood before.
pub fn write(artifacts: &[Artifact], force: bool) -> Result<Vec<Freshness>> {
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
        files::write(&artifact.path, artifact.text.as_bytes())?;
    }
    Ok(before)
}

/// Gets a lesson by its path. The window answers with what is open, saved or not.
pub(crate) type Open<'a> = &'a (dyn Fn(&Path) -> Result<Arc<Lesson>> + Sync);

pub(crate) fn from_disk(path: &Path) -> Result<Arc<Lesson>> {
    Ok(Arc::new(Lesson::new(files::read_notebook(path)?)))
}

/// `output` names the file if there is one and it has an extension, and otherwise the folder.
fn place(output: &Path, name: &Path, count: usize) -> PathBuf {
    let is_folder = output.is_dir() || output.as_os_str().to_string_lossy().ends_with(std::path::is_separator);
    if count == 1 && !is_folder && output.extension().is_some() { output.into() } else { output.join(name) }
}

/// One copy of each notebook in `paths`, under `dist/` unless `output` says otherwise.
pub fn notebooks(paths: &[PathBuf], output: Option<&Path>) -> Result<Vec<Artifact>> {
    let mut named = Vec::new();
    for path in paths {
        if path.is_dir() {
            let course = Course::scan(path)?;
            let all = course.notebooks();
            let is_output = |it: &&PathBuf| {
                output.is_some_and(|output| {
                    files::absolute(it).starts_with(files::absolute(output)) && !files::is_same_file(output, path)
                })
            };
            named.extend(
                all.filter(|it| !is_output(it)).map(|it| (it.clone(), it.strip_prefix(path).unwrap_or(it).to_owned())),
            );
        } else {
            named.push((path.clone(), files::name_of(path).into()));
        }
    }
    let export = |(source, name): &(PathBuf, PathBuf)| {
        notebook(&*from_disk(source)?, source, place(output.unwrap_or(Path::new("dist")), name, named.len()))
    };
    named.par_iter().map(export).collect::<Vec<_>>().into_iter().collect()
}

pub(crate) fn notebook(lesson: &Lesson, source: &Path, path: PathBuf) -> Result<Artifact> {
    let mut exported = arcwright_export::notebook::export(lesson).map_err(|message| Error::in_file(source, message))?;
    let is_left_behind =
        |file: &String| files::folder_of(source).join(file).exists() && !files::folder_of(&path).join(file).exists();
    let images = lesson.all_prose().flat_map(|(_, prose)| &prose.links).filter(|link| link.is_image);
    if let Some(image) = images.filter_map(|image| image.local_path()).find(is_left_behind) {
        exported.warnings.push(format!("its local images, such as {image}, are not beside the copy"));
    }
    let warnings = exported.warnings.iter().map(|warning| format!("{}: {warning}", files::name_of(source))).collect();
    Ok(Artifact { path, text: exported.text, warnings, symbols: Vec::new(), sources: vec![source.into()] })
}

/// The toolkit of each arc in `paths`, or of arc `only`. Where the names give no arc, `only` gives it.
pub fn toolkits(paths: &[PathBuf], only: Option<u32>, output: Option<&Path>) -> Result<Vec<Artifact>> {
    let mut course = Course::of_paths(paths)?;
    if let [arc] = course.arcs.as_mut_slice() {
        arc.number = arc.number.or(only);
    }
    let number = |arc: &CourseArc| arc.number.unwrap_or(0);
    let wanted: Vec<usize> =
        (0..course.arcs.len()).filter(|&arc| only.is_none_or(|only| only == number(&course.arcs[arc]))).collect();
    if wanted.is_empty() {
        let known: Vec<String> = course.arcs.iter().map(|arc| number(arc).to_string()).collect();
        return Err(Error::in_file(
            &course.root,
            format!("there is no arc {}, only {}", only.unwrap_or(0), known.join(", ")),
        ));
    }
    let placed = |mut artifact: Artifact| {
        if let Some(output) = output {
            artifact.path = place(output, Path::new(&files::name_of(&artifact.path)), wanted.len());
        }
        artifact
    };
    wanted.iter().map(|&arc| arc_toolkit(&course, arc, &from_disk).map(placed)).collect()
}

/// Earlier arcs supply what this one imports from them.
pub(crate) fn arc_toolkit(course: &Course, arc: usize, open: Open) -> Result<Artifact> {
    let sources: Vec<PathBuf> =
        course.arcs[..=arc].iter().flat_map(|arc| &arc.modules).map(|it| it.main.clone()).collect();
    let lessons =
        sources.par_iter().map(|path| open(path)).collect::<Vec<_>>().into_iter().collect::<Result<Vec<_>>>()?;
    let names: Vec<String> = sources.iter().map(|path| course.name_of(path)).collect();
    let CourseArc { number, title, modules, .. } = &course.arcs[arc];
    let own = sources.len() - modules.len()..;
    let module = |nth: usize| toolkit::Module { name: &names[nth], lesson: &lessons[nth], exports: own.contains(&nth) };

    let number = number.unwrap_or(0);
    let title = format!("The toolkit of arc {number}{}{title}.", if title.is_empty() { "" } else { ": " });
    let built = toolkit::build(&title, &(0..sources.len()).map(module).collect::<Vec<_>>());
    let path = course.arcs[arc].toolkit_path();
    Ok(Artifact { path, text: built.text, warnings: built.warnings, symbols: built.symbols, sources })
}
