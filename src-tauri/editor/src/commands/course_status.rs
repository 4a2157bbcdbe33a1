//! The course view's findings, and how the exported files stand against the lessons.

use std::path::{Path, PathBuf};

use arcwright_check::Severity;
use arcwright_workspace::course::findings::{self, CourseFinding};
use arcwright_workspace::export::{self, ArtifactKind, Freshness, Open};
use arcwright_workspace::{Result, files};
use serde::Serialize;
use ts_rs::TS;

use super::{name_within, opening};
use crate::jobs::{Edit, Job, Progress};
use crate::snapshot::Snapshot;
use crate::update::{Feedback, Focus, Notice};
use crate::{Backend, Difference, Update};

#[derive(Debug, Serialize, TS)]
pub struct CourseStatus {
    pub findings: Vec<CourseProblem>,
    pub artifacts: Vec<Exported>,
}

#[derive(Debug, Serialize, TS)]
pub struct CourseProblem {
    /// `None` unless it is in a lesson.
    pub lesson: Option<String>,
    pub name: String,
    /// An index.
    pub cell: Option<usize>,
    pub rule: &'static str,
    pub severity: Severity,
    pub message: String,
    /// The title of its fix.
    pub fix: Option<String>,
    /// What the fix would do, or how a definition has drifted.
    pub difference: Option<Difference>,
}

#[derive(Debug, Serialize, TS)]
pub struct Exported {
    pub path: String,
    pub name: String,
    pub kind: ArtifactKind,
    pub freshness: Freshness,
}

pub fn course_status(backend: &Backend) -> Result<CourseStatus> {
    let snapshot = backend.snapshot()?;
    let course = snapshot.course()?;
    let mut status = CourseStatus { findings: Vec::new(), artifacts: Vec::new() };
    snapshot.with_lessons(|open| {
        for finding in findings::find(&course, open) {
            status.findings.push(CourseProblem::of(finding, &course.root, open));
        }
        for (path, freshness, kind) in export::exported(&course, backend.reader, open) {
            let name = name_within(&course.root, &path);
            status.artifacts.push(Exported { path: path.to_string_lossy().into(), name, kind, freshness });
        }
    });
    Ok(status)
}

impl CourseProblem {
    fn of(finding: CourseFinding, root: &Path, open: Open) -> Self {
        let path = &finding.path;
        Self {
            lesson: files::is_notebook(path).then(|| path.to_string_lossy().into()),
            name: if path == root { files::name_of(root) } else { name_within(root, path) },
            difference: difference_of(&finding, open),
            cell: finding.cell,
            rule: finding.rule,
            severity: finding.severity,
            message: finding.message,
            fix: finding.fix.map(|(title, _)| title),
        }
    }
}

fn difference_of(finding: &CourseFinding, open: Open) -> Option<Difference> {
    if let Some((_, fixed)) = &finding.fix
        && let Ok(lesson) = open(&finding.path)
    {
        return Some(Difference::between(lesson.notebook(), fixed));
    }
    let (in_notebook, in_file) = finding.difference.as_ref()?;
    Some(Difference::of_texts("From the notebook to the file", in_notebook, in_file))
}

/// Brings the lesson into view, and makes the fix as an edit that is not saved yet.
pub fn fix_in_course(backend: &Backend, path: PathBuf, cell: Option<usize>, message: String) -> Result<Update> {
    let mut editor = backend.editor();
    opening::bring_into_view(&mut editor, &path)?;
    let job = Job::edit("Fixing…", editor.snapshot()?, move |snapshot| with_fix(snapshot, cell, &message));
    Ok(editor.answer(Progress::Continues(job)))
}

fn with_fix(snapshot: &Snapshot, cell: Option<usize>, message: &str) -> Result<Edit> {
    let course = snapshot.course()?;
    let mut notebook = snapshot.lesson.notebook().clone();
    let mut notice = Notice::new("That problem is no longer there");
    for finding in snapshot.with_lessons(|open| findings::find(&course, open)) {
        let is_chosen = finding.path == snapshot.path && finding.cell == cell && finding.message == message;
        if is_chosen && let Some((title, fixed)) = finding.fix {
            notebook = fixed;
            notice = Notice::undoable(title);
            break;
        }
    }
    let focus = cell.and_then(|index| notebook.cells.get(index..=index)).map(Focus::on_cells);
    Ok(Edit { label: "Fix", notebook, feedback: Feedback { focus, notice: Some(notice) } })
}
