//! The course view's findings, and how the exported files stand against the lessons.

use std::path::{Path, PathBuf};

use arcwright_check::{Finding, Reads, Severity};
use arcwright_lesson::Lesson;
use arcwright_workspace::check::Checker;
use arcwright_workspace::export::{self, ArtifactKind, Freshness};
use arcwright_workspace::{Result, files};
use rayon::prelude::*;
use serde::Serialize;
use ts_rs::TS;

use super::{name_within, opening, problems};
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
    pub rule: String,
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
    let notebooks: Vec<PathBuf> = course.notebooks().cloned().collect();
    let findings = snapshot.with_checker(&notebooks, |checker| {
        let in_lessons = notebooks.par_iter().flat_map_iter(|path| problems_in(path, &course.root, checker));
        let mut all: Vec<CourseProblem> = in_lessons.collect();
        for finding in checker.other_findings(std::slice::from_ref(&course.root)) {
            all.push(CourseProblem::in_other_file(finding, &course.root));
        }
        all
    });
    let mut artifacts = Vec::new();
    for (path, freshness, kind) in snapshot.with_lessons(|open| export::exported(&course, backend.reader, open)) {
        let name = name_within(&course.root, &path);
        artifacts.push(Exported { path: path.to_string_lossy().into(), name, kind, freshness });
    }
    Ok(CourseStatus { findings, artifacts })
}

/// What lies between a lesson and the others. One that cannot be read or checked says so in its own row.
fn problems_in(path: &Path, root: &Path, checker: &Checker) -> Vec<CourseProblem> {
    let Ok(lesson) = checker.open(path) else { return Vec::new() };
    let Ok(checked) = checker.check(Some(path), &lesson, None) else { return Vec::new() };
    let of_course = checked.findings.into_iter().filter(|finding| finding.rule.reads.contains(Reads::COURSE));
    of_course.map(|finding| CourseProblem::in_lesson(finding, path, &lesson, root)).collect()
}

impl CourseProblem {
    fn in_lesson(finding: Finding, path: &Path, lesson: &Lesson, root: &Path) -> Self {
        Self {
            lesson: Some(path.to_string_lossy().into()),
            difference: finding.fix.as_ref().map(|fix| Difference::between(lesson.notebook(), &fix.apply(lesson))),
            ..Self::new(finding, name_within(root, path))
        }
    }

    fn in_other_file(finding: Finding, root: &Path) -> Self {
        let file = finding.file.as_deref().unwrap_or(root);
        let name = if file == root { files::name_of(root) } else { name_within(root, file) };
        let both = finding.difference.as_ref();
        let difference =
            both.map(|both| Difference::of_texts("From the notebook to the file", &both.notebook, &both.file));
        Self { difference, ..Self::new(finding, name) }
    }

    fn new(finding: Finding, name: String) -> Self {
        Self {
            lesson: None,
            name,
            cell: finding.cell,
            rule: finding.rule.name(),
            severity: finding.severity,
            message: finding.message,
            fix: finding.fix.map(|fix| fix.title),
            difference: None,
        }
    }
}

/// Brings the lesson into view, and makes the fix as an edit that is not saved yet.
pub fn fix_in_course(backend: &Backend, path: PathBuf, cell: Option<usize>, message: String) -> Result<Update> {
    let mut editor = backend.editor();
    opening::bring_into_view(&mut editor, &path)?;
    let job = Job::edit("Fixing…", editor.snapshot()?, move |snapshot| with_fix(snapshot, cell, &message));
    Ok(editor.answer(Progress::Continues(job)))
}

fn with_fix(snapshot: &Snapshot, cell: Option<usize>, message: &str) -> Result<Edit> {
    let mut notebook = snapshot.lesson.notebook().clone();
    let mut notice = Notice::new("That problem is no longer there");
    let mut findings = problems::check(snapshot)?.findings.into_iter();
    let chosen = findings.find(|finding| finding.cell == cell && finding.message == message);
    if let Some(fix) = chosen.and_then(|finding| finding.fix) {
        notebook = fix.apply(&snapshot.lesson);
        notice = Notice::undoable(fix.title);
    }
    let focus = cell.and_then(|index| notebook.cells.get(index..=index)).map(Focus::on_cells);
    Ok(Edit { label: "Fix", notebook, feedback: Feedback { focus, notice: Some(notice) } })
}
