//! The Scaffold menu, pane and forms.

use arcwright_lesson::settings;
use arcwright_lesson::text::shorten;
use arcwright_notebook::{CellKey, CellKind};
use arcwright_scaffold::audit::{self, Audit};
use arcwright_scaffold::skeleton::{self, SkeletonSpec, Stage};
use arcwright_scaffold::{Applied, Candidate, FailureSpec, Pass, Spec};
use arcwright_workspace::batch::Batch;
use arcwright_workspace::{Error, Result, files, run, scaffold, warning};
use serde::Serialize;
use ts_rs::TS;

use crate::jobs::{Edit, Job, Progress};
use crate::shell::WantedPath;
use crate::snapshot::Snapshot;
use crate::update::{Caution, Feedback, Focus, Notice};
use crate::{Backend, Difference, Editor, OpenLesson, WorkId};

#[derive(Debug, Serialize, TS)]
pub struct ScaffoldView {
    pub candidates: Vec<Candidate>,
    pub audits: Vec<Audit>,
    pub skeletons: Vec<ShownSkeleton>,
}

#[derive(Debug, Serialize, TS)]
pub struct ShownSkeleton {
    pub spec: SkeletonSpec,
    /// `None` until Verify has run it as it stands.
    pub stages: Option<Vec<Stage>>,
}

#[derive(Debug, Serialize, TS)]
pub struct ScaffoldPreview {
    pub difference: Difference,
    pub remarks: Vec<String>,
}

pub fn scaffolds(backend: &Backend) -> Result<ScaffoldView> {
    let snapshot = backend.snapshot()?;
    let lesson = &snapshot.lesson;
    let inputs = snapshot.for_scaffolds().pass_inputs()?;
    let mut skeletons = Vec::new();
    for found in &lesson.scaffolds().skeletons {
        if found.table.is_some() {
            let stages = skeleton::stages(found, &inputs);
            skeletons.push(ShownSkeleton { spec: SkeletonSpec::read(lesson, found), stages });
        }
    }
    let candidates = arcwright_scaffold::candidates(lesson, &inputs);
    let audits = audit::audit(lesson, &inputs, &candidates);
    Ok(ScaffoldView { candidates, audits, skeletons })
}

/// The form of a pass, filled in from these cells.
pub fn scaffold_form(backend: &Backend, pass: Pass, cells: Vec<CellKey>) -> Result<Spec> {
    let editor = backend.editor();
    let lesson = editor.in_view()?;
    let last_cell = lesson.content().cells().len().checked_sub(1).ok_or_else(|| Error::refused("add a cell first"))?;
    let indices = lesson.indices(&cells);
    let first = indices.first().copied().unwrap_or(last_cell);
    let last = indices.last().copied().unwrap_or(last_cell);
    Ok(Spec::blank(pass, lesson.content(), first..last + 1))
}

pub fn preview_scaffold(backend: &Backend, spec: Spec) -> Result<ScaffoldPreview> {
    let snapshot = backend.snapshot()?;
    let Applied { notebook, remarks, bonus, .. } = applied(&snapshot, &spec)?;
    let mut remarks = warning::texts(&remarks);
    if let Some((name, _)) = bonus {
        remarks.push(format!("`{name}` will be written beside the lesson"));
    }
    let after = snapshot.lesson.after(notebook);
    let difference = Difference::rendered(snapshot.lesson.notebook(), &after, files::folder_of(&snapshot.path));
    Ok(ScaffoldPreview { difference, remarks })
}

fn needs_toolkit(spec: &Spec) -> bool {
    matches!(spec.pass(), Pass::Artifact | Pass::Strategy)
}

fn applied(snapshot: &Snapshot, spec: &Spec) -> Result<Applied> {
    let subject = snapshot.for_scaffolds();
    let inputs = if needs_toolkit(spec) { subject.pass_inputs()? } else { subject.pass_inputs_without_files() };
    spec.apply(&snapshot.lesson, &inputs).map_err(Error::Refused)
}

pub(super) fn apply(editor: &mut Editor, spec: Spec) -> Result<Progress> {
    let snapshot = editor.snapshot()?;
    if let Some(newer) = settings::newer_data(snapshot.lesson.notebook()) {
        return Err(newer.into());
    }
    if needs_toolkit(&spec) {
        let job = Job::edit("Building the toolkit…", snapshot, move |snapshot| with_scaffold(snapshot, &spec));
        return Ok(Progress::Continues(job));
    }
    with_scaffold(&snapshot, &spec)?.apply(editor, &snapshot)
}

/// A bonus notebook is written at once.
fn with_scaffold(snapshot: &Snapshot, spec: &Spec) -> Result<Edit> {
    let Applied { notebook, cell, bonus, remarks } = applied(snapshot, spec)?;
    let mut notice = Notice::undoable(format!("{}: done", spec.pass().title()))
        .with_cautions(Caution::each(&remarks, &notebook.cells));
    if let Some((name, _)) = &bonus {
        let Some(path) = snapshot.file() else {
            return Err(Error::refused("save the lesson first: the bonus notebook goes beside it"));
        };
        let batch = Batch::default();
        scaffold::stage_bonuses(path, bonus.as_slice(), &batch)?;
        batch.commit()?;
        notice.details.push(format!("Wrote {name}, which Undo leaves in place"));
    }
    let focus = notebook.cells.get(cell..=cell).map(Focus::on_cells);
    Ok(Edit { label: "Scaffold", notebook, feedback: Feedback { focus, notice: Some(notice) } })
}

pub(super) fn add_callout_for_error(editor: &mut Editor, cell: CellKey) -> Result<Progress> {
    let lesson = editor.in_view()?;
    let spec = arcwright_scaffold::from_error(lesson.content(), lesson.index(cell)?).map_err(Error::Refused)?;
    apply(editor, spec)
}

pub(super) fn unmark_optional(lesson: &mut OpenLesson, cell: CellKey) -> Result<Feedback> {
    let unmarked = arcwright_scaffold::unmark(lesson.content(), lesson.index(cell)?).map_err(Error::Refused)?;
    lesson.commit("Unmark", &unmarked);
    Ok(Notice::undoable("This is main content again").into())
}

/// Says whether the author chose a log.
pub fn choose_misconceptions(backend: &Backend) -> Result<bool> {
    let extensions = &["md", "markdown", "txt", "yaml", "yml", "json"];
    let logs = WantedPath::ExistingFile { kind: "Markdown or YAML", extensions };
    let Some(path) = backend.choose_path("Open Misconception Log", logs) else { return Ok(false) };
    let misconceptions = scaffold::read_misconceptions(&path)?;
    backend.editor().misconceptions = misconceptions;
    Ok(true)
}

/// Runs the lesson as far as the naive code on a fresh kernel, and declares the failure that it shows.
pub fn capture_failure(backend: &Backend, spec: FailureSpec, work: WorkId) -> Result<FailureSpec> {
    let snapshot = backend.snapshot()?;
    let launcher = snapshot.launcher()?;
    let mut notebook = snapshot.lesson.notebook().clone();
    notebook.cells.truncate(spec.run_cell.unwrap_or(spec.after));
    if spec.run_cell.is_none() {
        let naive = notebook.ids().new_cell(CellKind::Code, &spec.code);
        notebook.cells.push(naive);
    }
    let is_stopped = || backend.is_stopped(work);
    let cell = run::last_cell(notebook, &launcher, &snapshot.working_folder(), &is_stopped).map_err(Error::Refused)?;
    if let Some((name, message)) = cell.stored_error() {
        return Ok(FailureSpec { raises: shorten(&format!("{name}: {message}"), 120), gives: String::new(), ..spec });
    }
    let gives = cell.output_text().trim().to_owned();
    if gives.is_empty() {
        return Err(Error::refused("the naive code raised nothing and showed nothing"));
    }
    Ok(FailureSpec { raises: String::new(), gives, ..spec })
}
