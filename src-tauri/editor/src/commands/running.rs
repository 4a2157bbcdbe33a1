//! The Run menu. Nothing here starts until the author asks.

use arcwright_kernel::{Setup, discover};
use arcwright_notebook::CellKey;
use arcwright_workspace::{Error, Result, files};
use serde::{Deserialize, Serialize};
use ts_rs::TS;

use crate::snapshot::Snapshot;
use crate::{Backend, Editor, utf16};

#[derive(Debug, Deserialize, TS)]
#[serde(rename_all = "camelCase")]
pub enum RunRequest {
    Cells(Vec<CellKey>),
    /// Also stops Verify and the set-up.
    Interrupt,
    Restart,
    ShutDown,
    /// To the kernel's request for input.
    Answer(String),
    /// By its location.
    ChooseKernel(String),
    Verify,
    SetUp,
    /// The author has seen the trouble.
    Acknowledge,
}

#[derive(Debug, Serialize, TS)]
#[serde(rename_all = "camelCase")]
pub struct KernelOption {
    pub label: String,
    pub location: String,
    pub is_current: bool,
}

#[derive(Debug, Serialize, TS)]
pub struct SetupPlan {
    pub folder: String,
    pub commands: Vec<String>,
}

#[derive(Debug, Serialize, TS)]
pub struct Completions {
    pub matches: Vec<String>,
    pub from: usize,
}

pub(super) fn run(editor: &mut Editor, request: RunRequest) -> Result<()> {
    let lesson = editor.in_view()?;
    match request {
        RunRequest::Cells(keys) => {
            let cells = lesson.cells_to_run(&keys);
            if !cells.is_empty() && !lesson.runner.has_kernel() {
                start_kernel(editor)?;
            }
            lesson.runner.enqueue(cells);
        }
        RunRequest::Interrupt => lesson.runner.interrupt(),
        RunRequest::Restart => start_kernel(editor)?,
        RunRequest::ShutDown => lesson.runner.shut_down(),
        RunRequest::Answer(text) => lesson.runner.answer_prompt(text),
        RunRequest::Acknowledge => lesson.runner.acknowledge(),
        RunRequest::Verify => verify(editor)?,
        RunRequest::ChooseKernel(location) => {
            let path = editor.path_of(lesson);
            editor.preferences.kernels.insert(path, location.into());
            editor.preferences.store();
            start_kernel(editor)?;
        }
        RunRequest::SetUp => {
            let snapshot = editor.snapshot()?;
            lesson.runner.set_up(plan_setup(&snapshot)?);
            editor.preferences.kernels.remove(&snapshot.path);
            editor.preferences.store();
        }
    }
    Ok(())
}

fn start_kernel(editor: &Editor) -> Result<()> {
    let snapshot = editor.snapshot()?;
    let runner = &editor.in_view()?.runner;
    match snapshot.launcher() {
        Ok(launcher) => runner.start(launcher, snapshot.working_folder()),
        Err(error) => runner.report(error),
    }
    Ok(())
}

fn verify(editor: &Editor) -> Result<()> {
    let runner = &editor.in_view()?.runner;
    if runner.is_verifying() {
        return Ok(());
    }
    let snapshot = editor.snapshot()?;
    match snapshot.launcher() {
        Ok(launcher) => runner.verify(snapshot.lesson, launcher, files::absolute(&snapshot.path)),
        Err(error) => runner.report(error),
    }
    Ok(())
}

pub fn kernels(backend: &Backend) -> Result<Vec<KernelOption>> {
    let snapshot = backend.snapshot()?;
    let current = snapshot.launcher().ok();
    let mut options = Vec::new();
    for launcher in discover(&snapshot.working_folder()) {
        options.push(KernelOption {
            is_current: current.as_ref() == Some(&launcher),
            location: launcher.location.to_string_lossy().into(),
            label: launcher.label,
        });
    }
    Ok(options)
}

pub fn setup_plan(backend: &Backend) -> Result<SetupPlan> {
    let setup = plan_setup(&backend.snapshot()?)?;
    Ok(SetupPlan { commands: setup.commands(), folder: setup.folder.to_string_lossy().into() })
}

fn plan_setup(snapshot: &Snapshot) -> Result<Setup> {
    if !snapshot.has_file {
        return Err(Error::refused("save the lesson first: the environment goes in its course's folder"));
    }
    let root = snapshot.course_root()?;
    let own = snapshot.working_folder();
    let usual = if own.starts_with(&root) { &root } else { &own };
    let existing = own.ancestors().find(|folder| folder.join(".venv").is_dir());
    Setup::plan(existing.unwrap_or(usual)).map_err(Error::Refused)
}

/// Gives `None` unless a kernel is running and idle.
pub fn complete(backend: &Backend, code: String, cursor: usize) -> Result<Option<Completions>> {
    // The kernel counts in characters.
    let cursor = code[..utf16::byte_offset(&code, cursor)].chars().count();
    let answer = backend.editor().in_view()?.runner.complete(code.clone(), cursor);
    let Ok(found) = answer.recv() else { return Ok(None) };
    let from = code.chars().take(found.range.start).map(char::len_utf16).sum();
    Ok(Some(Completions { matches: found.matches, from }))
}
