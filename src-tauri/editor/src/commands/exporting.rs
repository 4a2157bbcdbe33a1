//! The Export menu. An export is made from a snapshot and written with no lock on the editor.

use std::path::{Path, PathBuf};

use arcwright_workspace::export::{self, Artifact, Edition, Handout, HtmlOptions, ModuleKind};
use arcwright_workspace::lessons::Open;
use arcwright_workspace::{Error, Result, containment, files, scaffold};
use serde::{Deserialize, Serialize};
use ts_rs::TS;

use super::name_within;
use super::toolkit::{ToolkitScope, ToolkitSource};
use crate::open_lesson::{HeldExportId, ReadyExport};
use crate::snapshot::Snapshot;
use crate::update::{Caution, Notice};
use crate::{Backend, LessonId, WorkId};

/// What goes to a file of the author's choice.
#[derive(Clone, Copy, Debug, Deserialize, TS)]
#[serde(rename_all = "camelCase")]
pub enum ExportKind {
    Notebook,
    Toolkit(ToolkitScope),
    ScaffoldReport,
    Html(HtmlOptions),
}

#[derive(Debug, Serialize, TS)]
#[serde(rename_all = "camelCase")]
pub enum ExportOutcome {
    Done(Notice),
    /// Nothing was written. The author may answer with `write_held_export`.
    Question {
        message: String,
        export: HeldExportId,
    },
}

/// What Export Course would write, by paths within its folder.
#[derive(Debug, Serialize, TS)]
pub struct HandoutView {
    pub export: HeldExportId,
    pub folder: String,
    pub made: Vec<String>,
    pub copied: Vec<String>,
    pub warnings: Vec<String>,
}

pub fn choose_export_target(backend: &Backend, kind: ExportKind) -> Result<Option<PathBuf>> {
    let snapshot = backend.snapshot()?;
    let (title, suggested) = match kind {
        ExportKind::Notebook => ("Export Notebook", beside(&snapshot.path, "export.ipynb")),
        ExportKind::Toolkit(scope) => ("Export Toolkit", ToolkitSource::of(&snapshot, scope)?.usual_path()),
        ExportKind::ScaffoldReport => ("Export Scaffold Report", beside(&snapshot.path, "scaffolds.md")),
        ExportKind::Html(options) => ("Export HTML", options.beside(&snapshot.path)),
    };
    Ok(backend.choose_target(title, &suggested))
}

fn beside(lesson: &Path, ending: &str) -> PathBuf {
    lesson.with_file_name(format!("{}-{ending}", lesson.file_stem().unwrap_or_default().display()))
}

pub fn export(backend: &Backend, kind: ExportKind, path: PathBuf, work: WorkId) -> Result<ExportOutcome> {
    let snapshot = backend.snapshot()?;
    let artifact = match kind {
        ExportKind::Notebook => export::notebook(&snapshot.lesson, &snapshot.path, ending_in(path, &["ipynb"]))?,
        ExportKind::ScaffoldReport => scaffold::report(&snapshot.for_scaffolds(), ending_in(path, &["md"]))?,
        ExportKind::Toolkit(scope) => {
            let path = ending_in(path, &["py"]);
            Artifact { within: path.clone(), path, ..ToolkitSource::of(&snapshot, scope)?.build(&snapshot)? }
        }
        ExportKind::Html(options) => {
            let edition = Edition::new(snapshot.lesson.clone(), &snapshot.path, options)?;
            edition.alone(ending_in(path, &["html", "htm"]), backend.reader)?
        }
    };
    refuse_if_stopped(backend, work)?;
    write_or_ask(backend, &snapshot, vec![artifact].into())
}

/// Adds the first of the extensions unless the path has one of them.
fn ending_in(path: PathBuf, extensions: &[&str]) -> PathBuf {
    let own = path.extension().unwrap_or_default();
    if extensions.iter().any(|extension| own.eq_ignore_ascii_case(extension)) {
        path
    } else {
        path.with_added_extension(extensions[0])
    }
}

/// The site of the course, at its usual place.
pub fn export_site(backend: &Backend, options: HtmlOptions, work: WorkId) -> Result<ExportOutcome> {
    let snapshot = backend.snapshot()?;
    let course = snapshot.course()?;
    let output = options.default_site(&course.root);
    containment::require(&course.root, &output)?;
    let site =
        make(backend, &snapshot, work, |open| export::site(&course, None, &output, options, backend.reader, open))?;
    write_or_ask(backend, &snapshot, site)
}

/// To its usual place, where the course view keeps an eye on it.
pub fn export_module(backend: &Backend, kind: ModuleKind, work: WorkId) -> Result<ExportOutcome> {
    let snapshot = backend.snapshot()?;
    let path = snapshot.file().ok_or_else(|| Error::refused("save the lesson first"))?;
    let course = snapshot.course_of_lesson()?;
    let artifact = make(backend, &snapshot, work, |open| export::in_place(kind, &course, path, open))?;
    write_or_ask(backend, &snapshot, vec![artifact].into())
}

/// For a path that the course view lists.
pub fn export_again(backend: &Backend, path: PathBuf, work: WorkId) -> Result<ExportOutcome> {
    let snapshot = backend.snapshot()?;
    let course = snapshot.course()?;
    let made = make(backend, &snapshot, work, |open| export::remake(&course, &path, backend.reader, open))?;
    write_or_ask(backend, &snapshot, made)
}

pub fn choose_handout_folder(backend: &Backend) -> Result<Option<PathBuf>> {
    Ok(backend.choose_folder("Export the Course To"))
}

/// Makes the course for `folder`, or else for its usual place, and holds it for `write_held_export`.
pub fn list_handout(backend: &Backend, folder: Option<PathBuf>, work: WorkId) -> Result<HandoutView> {
    let snapshot = backend.snapshot()?;
    let course = snapshot.course()?;
    let folder = folder.unwrap_or_else(|| export::default_folder(&course));
    let handout = make(backend, &snapshot, work, |open| export::handout(&course, &folder, open))?;
    let made = handout.artifacts.iter().map(|artifact| name_within(&folder, &artifact.path)).collect();
    let copied = handout.files.iter().map(|(_, to)| name_within(&folder, to)).collect();
    let warnings = handout.all_warnings();
    // The listing shows the warnings, so they are not told again.
    let export = hold(backend, snapshot.id, ReadyExport { files: handout, cautions: Vec::new() })?;
    Ok(HandoutView { export, folder: folder.to_string_lossy().into(), made, copied, warnings })
}

/// With `replace`, the author has allowed it to write over a file that is not ours.
pub fn write_held_export(backend: &Backend, held: HeldExportId, replace: bool) -> Result<ExportOutcome> {
    let export = backend.editor().lessons.get_mut(held.lesson)?.take_held_export(held)?;
    write(backend, held.lesson, export, replace)
}

/// Imports an exported script in a fresh Python.
pub fn try_import(backend: &Backend, script: PathBuf) -> Result<()> {
    let launcher = match backend.snapshot()?.launcher() {
        Ok(own) if own.language == "python" => own,
        _ => export::python(None, files::folder_of(&script))?,
    };
    export::prove(&script, &launcher, &|| false).map_err(Error::Refused)
}

/// An export opens a lesson at every step, so that is where it is stopped.
fn make<T>(backend: &Backend, snapshot: &Snapshot, work: WorkId, steps: impl FnOnce(Open) -> Result<T>) -> Result<T> {
    let made = snapshot.with_lessons(|open| {
        steps(&|path| {
            refuse_if_stopped(backend, work)?;
            open(path)
        })
    });
    refuse_if_stopped(backend, work)?;
    made
}

fn refuse_if_stopped(backend: &Backend, work: WorkId) -> Result<()> {
    if backend.is_stopped(work) { Err(Error::refused("it was stopped")) } else { Ok(()) }
}

fn write_or_ask(backend: &Backend, snapshot: &Snapshot, files: Handout) -> Result<ExportOutcome> {
    let mut cautions = Caution::each(&files.warnings, &[]);
    for artifact in &files.artifacts {
        let own_name = name_among_sources(snapshot, artifact);
        for warning in &artifact.warnings {
            let is_own = own_name.is_some() && warning.place.file == own_name;
            cautions.push(Caution::new(warning, if is_own { snapshot.lesson.cells() } else { &[] }));
        }
    }
    write(backend, snapshot.id, ReadyExport { files, cautions }, false)
}

/// The file name of the lesson in view, if the artifact was made from it and from no other lesson of that name.
fn name_among_sources(snapshot: &Snapshot, artifact: &Artifact) -> Option<String> {
    let own = snapshot.file()?;
    let namesakes: Vec<&PathBuf> = artifact.sources.iter().filter(|path| path.file_name() == own.file_name()).collect();
    (namesakes == [own]).then(|| files::name_of(own))
}

fn write(backend: &Backend, lesson: LessonId, export: ReadyExport, replace: bool) -> Result<ExportOutcome> {
    let turn = backend.turn_to_write();
    let written = export.files.write(replace);
    drop(turn);
    match written {
        Ok(_) => Ok(ExportOutcome::Done(notice_of(export))),
        Err(Error::Protected { path, why }) => {
            let message = format!("{} exists, and {why}.", files::name_of(&path));
            Ok(ExportOutcome::Question { message, export: hold(backend, lesson, export)? })
        }
        Err(error) => Err(error),
    }
}

fn hold(backend: &Backend, lesson: LessonId, export: ReadyExport) -> Result<HeldExportId> {
    Ok(backend.editor().lessons.get_mut(lesson)?.hold_export(export))
}

fn notice_of(export: ReadyExport) -> Notice {
    let first_file = export.files.artifacts.first().map(|artifact| artifact.path.as_path());
    let path = export.files.folder().or(first_file).unwrap_or(Path::new(""));
    Notice::new(format!("Exported {}", files::name_of(path)))
        .with_detail(format!("In {}", files::folder_of(path).display()))
        .with_cautions(export.cautions)
}
