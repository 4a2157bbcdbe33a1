//! Moving a module within its arc, as one undo step across all the files that follow.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use arcwright_lesson::Lesson;
use arcwright_lesson::text::count;
use arcwright_workspace::course::reorder::{self, Plan};
use arcwright_workspace::{Error, Result, files, lock, warning};
use rustc_hash::FxHashMap;
use serde::Serialize;
use ts_rs::TS;

use super::name_within;
use crate::file_changes::FileChanges;
use crate::jobs::{Job, Progress};
use crate::snapshot::Snapshot;
use crate::spanning_undo::SpanningStep;
use crate::update::{Caution, Notice};
use crate::{Backend, Difference, Editor, Update};

const TITLE: &str = "Moving the module…";

#[derive(Debug, Serialize, TS)]
pub struct ReorderPreview {
    pub renames: Vec<(String, String)>,
    pub changes: Vec<(String, Difference)>,
    /// `arcwright.toml` will be written.
    pub lists: bool,
    pub warnings: Vec<String>,
}

/// `to` is the module's new place in its arc.
pub fn preview_reorder(backend: &Backend, module: PathBuf, to: usize) -> Result<ReorderPreview> {
    let snapshot = snapshot_of_saved_course(&backend.editor())?;
    let PlannedMove { root, plan, .. } = plan_move(&snapshot, &module, to)?;
    let mut renames = Vec::new();
    for (old, _) in &plan.renames.0 {
        renames.push((name_within(&root, old), name_within(&root, &plan.renames.new_path(old))));
    }
    let mut changes = Vec::new();
    for edit in &plan.edits {
        changes.push((name_within(&root, &edit.path), Difference::between(edit.before.notebook(), &edit.after)));
    }
    Ok(ReorderPreview { renames, changes, lists: plan.config.is_some(), warnings: warning::texts(&plan.warnings) })
}

pub fn reorder(backend: &Backend, module: PathBuf, to: usize) -> Result<Update> {
    let mut editor = backend.editor();
    let snapshot = snapshot_of_saved_course(&editor)?;
    let lesson = snapshot.id;
    let work = move |_: &Backend| {
        let planned = plan_move(&snapshot, &module, to)?;
        let step = SpanningStep::new("Move Module", planned.root.clone(), planned.file_changes()?);
        Ok((step, planned.notice(&module)))
    };
    // The writing is a job of its own, so that opening and saving are refused for no longer than they must be.
    let finish = move |editor: &mut Editor, (step, notice): (SpanningStep, Notice)| {
        editor.jobs.refuse_while_moving_files()?;
        Ok(Progress::Continues(step.into_job(TITLE, lesson, notice)))
    };
    Ok(editor.answer(Progress::Continues(Job::new(TITLE, work, finish))))
}

/// The move is worked out from the files, so it would miss a number or a link in an unsaved edit.
fn snapshot_of_saved_course(editor: &Editor) -> Result<Snapshot> {
    if editor.has_unsaved_edits() {
        return Err(Error::refused("save your edits first: moving a module renames and rewrites files"));
    }
    editor.snapshot()
}

struct PlannedMove {
    root: PathBuf,
    plan: Plan,
    /// The very bytes that the plan was made from.
    notebooks: FxHashMap<PathBuf, ReadNotebook>,
}

struct ReadNotebook {
    bytes: Arc<[u8]>,
    lesson: Arc<Lesson>,
}

fn plan_move(snapshot: &Snapshot, module: &Path, to: usize) -> Result<PlannedMove> {
    let course = snapshot.course()?;
    let notebooks: Mutex<FxHashMap<PathBuf, ReadNotebook>> = Mutex::default();
    let open = |path: &Path| {
        if let Some(read) = lock(&notebooks).get(path) {
            return Ok(read.lesson.clone());
        }
        let bytes = files::read(path)?;
        let lesson = Arc::new(Lesson::new(files::parse_notebook(path, &bytes)?));
        lock(&notebooks).insert(path.into(), ReadNotebook { bytes: bytes.into(), lesson: lesson.clone() });
        Ok(lesson)
    };
    let plan = reorder::plan(&course, module, to, &open)?;
    let notebooks = std::mem::take(&mut *lock(&notebooks));
    Ok(PlannedMove { root: course.root.clone(), plan, notebooks })
}

impl PlannedMove {
    fn file_changes(&self) -> Result<FileChanges> {
        let mut changes = FileChanges::default();
        for (path, read) in &self.notebooks {
            let before = Some(read.bytes.clone());
            if let Some(edit) = self.plan.edits.iter().find(|edit| edit.path == *path) {
                changes.change(path.clone(), before, Some(edit.after.to_bytes().into()));
            } else if self.plan.renames.new_path(path) != *path {
                changes.change(path.clone(), before.clone(), before);
            }
        }
        if let Some((path, text)) = &self.plan.config {
            let before = files::read_if_there(path)?.map(Arc::from);
            changes.change(path.clone(), before, Some(text.as_bytes().into()));
        }
        for (from, to) in self.plan.renames.steps() {
            changes.rename(from, to);
        }
        Ok(changes)
    }

    fn notice(&self, module: &Path) -> Notice {
        let renamed = count(self.plan.renames.0.len(), "path");
        let updated = count(self.plan.edits.len(), "notebook");
        Notice::undoable(format!("Moved {}", files::name_of(module)))
            .with_detail(format!("Renamed {renamed}, and updated {updated}"))
            .with_cautions(Caution::each(&self.plan.warnings, &[]))
    }
}
