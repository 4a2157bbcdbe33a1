//! The six scaffold passes. Each finds candidates, inserts a scaffold from a [`Spec`], and is audited.
//!
//! The passes supply structure. What needs the author's words stays empty in a candidate, and stops it from being applied.

mod artifact;
pub mod audit;
mod failure;
mod misconceptions;
mod optional;
mod report;
pub mod skeleton;
mod spec;
mod strategy;
mod syntax;
mod troubleshooting;
mod yaml;

use std::{panic, thread};

use arcwright_lesson::scaffolds::{self, Role};
use arcwright_lesson::{Lesson, Warning};
use arcwright_notebook::{CellKind, Notebook};
use rustc_hash::FxHashMap;
use serde::Serialize;
use ts_rs::TS;

pub use artifact::{Export, Toolkit, refresh_exports};
pub use failure::FailureSpec;
pub use misconceptions::Misconception;
pub use optional::{OptionalSpec, unmark};
pub use report::report;
pub use spec::{Pass, Placement, Spec};
pub use troubleshooting::{TroubleshootingSpec, from_error};

/// What the passes need from outside the lesson.
#[derive(Default)]
pub struct PassInputs {
    /// The lesson's file name, without `.ipynb`.
    pub stem: String,
    pub toolkit: Toolkit,
    pub misconceptions: Vec<Misconception>,
    /// The file names of the notebooks beside the lesson that hold bonus material.
    pub bonus_notebooks: Vec<String>,
    /// What a run showed of each cell, by index, where that still holds.
    pub runs: FxHashMap<usize, CellRun>,
}

#[derive(Clone, Debug)]
pub struct CellRun {
    /// It did what it claims.
    pub is_fine: bool,
    pub fails_without_optional: bool,
    pub message: String,
    pub output: String,
}

/// A place where a scaffold could help.
#[derive(Clone, Debug, Serialize, TS)]
pub struct Candidate {
    /// The same from run to run.
    pub id: String,
    /// Counts from 1.
    pub cell: usize,
    pub title: String,
    pub evidence: String,
    /// Filled in as far as the lesson allows.
    pub spec: Spec,
}

/// In the order of the passes. What the lesson already has is not suggested.
pub fn candidates(lesson: &Lesson, inputs: &PassInputs) -> Vec<Candidate> {
    // The search for failures takes as long as all the others.
    let mut all = thread::scope(|scope| {
        let others = scope.spawn(|| candidates_after_failures(lesson, inputs));
        let mut all = failure::candidates(lesson, inputs);
        all.extend(others.join().unwrap_or_else(|cause| panic::resume_unwind(cause)));
        all
    });
    let mut seen: FxHashMap<String, usize> = FxHashMap::default();
    for candidate in &mut all {
        let repeats = seen.entry(candidate.id.clone()).and_modify(|count| *count += 1).or_insert(1);
        candidate.id.extend((*repeats > 1).then(|| format!("-{repeats}")));
    }
    all
}

fn candidates_after_failures(lesson: &Lesson, inputs: &PassInputs) -> Vec<Candidate> {
    let mut all = Vec::from_iter(skeleton::candidates(lesson));
    // A sheet of answers is looked up, and not worked through or built on.
    let is_answers =
        |title: &str| arcwright_lesson::regex!(r"(?i)(?:solutions|answers|[-_]solution)\W*$").is_match(title);
    if !is_answers(&inputs.stem) && !lesson.title().is_some_and(is_answers) {
        all.extend(artifact::candidate(lesson, &inputs.toolkit));
        all.extend(strategy::candidate(lesson, &inputs.toolkit));
        all.extend(troubleshooting::candidates(lesson));
    }
    all.extend(optional::candidates(lesson));
    all
}

#[derive(Debug)]
pub struct Applied {
    pub notebook: Notebook,
    /// The index of the cell to show.
    pub cell: usize,
    /// A bonus notebook to write beside the lesson, with its file name.
    pub bonus: Option<(String, Notebook)>,
    /// What the author should know.
    pub remarks: Vec<Warning>,
}

impl Applied {
    fn new(notebook: Notebook, cell: usize) -> Self {
        Self { notebook, cell, bonus: None, remarks: Vec::new() }
    }
}

/// Inserts a cell, and returns its index.
fn insert(notebook: &mut Notebook, at: usize, kind: CellKind, source: &str) -> usize {
    let cell = notebook.ids().new_cell(kind, source.trim_matches('\n').trim_end());
    notebook.cells.insert(at, cell);
    at
}

/// Inserts a cell that is known as part of a scaffold.
fn insert_part(
    notebook: &mut Notebook,
    at: usize,
    (scaffold, role): (&str, Role),
    kind: CellKind,
    source: &str,
) -> usize {
    insert(notebook, at, kind, source);
    let cell = &notebook.cells[at];
    notebook.cells[at] = scaffolds::written(&scaffolds::with_role(cell, scaffold, role), cell.source());
    at
}

/// `unknown-words` for "Unknown words".
fn slug(text: &str) -> String {
    arcwright_lesson::links::words(text).split(' ').take(6).collect::<Vec<_>>().join("-")
}

/// Markdown that stays inside one cell of a table.
fn table_cell(markdown: &str) -> String {
    markdown.trim().replace("\\|", "|").replace('|', "\\|").replace(['\n', '\r'], " ")
}

/// Text in a code span, whatever backticks it holds.
fn code_span(text: &str) -> String {
    let longest = text.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    let (ticks, pad) = ("`".repeat(longest + 1), if longest > 0 { " " } else { "" });
    format!("{ticks}{pad}{}{pad}{ticks}", text.replace(['\n', '\r'], " "))
}
