//! A fix describes its change, and makes it only when asked.

use std::collections::BTreeMap;

use arcwright_lesson::restructure::{Move, NewNumbers, renumber};
use arcwright_lesson::text::{self, TextEdit};
use arcwright_lesson::{Lesson, Place, guide};
use arcwright_notebook::Notebook;
use arcwright_notebook::schema::{self, Fault};

use crate::{Inputs, check};

/// One fix can make room for another, but a chain is short. This stops two that would undo each other.
const MOST_ROUNDS: usize = 64;

#[derive(Clone, Debug)]
pub struct Fix {
    /// In the imperative: "Renumber the parts".
    pub title: String,
    pub is_safe: bool,
    pub(crate) change: Change,
}

/// In the order in which Fix All takes them: text has to be readable before anything is concluded from it.
#[derive(Clone, Debug)]
pub(crate) enum Change {
    Repair(Vec<Fault>),
    /// A cell's whole source, cut into lines afresh.
    Lines(usize, String),
    /// New last pieces for the numbers of sections.
    Renumber(Vec<(usize, String)>),
    Edit(usize, Vec<TextEdit>),
    /// A Markdown cell.
    Insert(Place, String),
    Move(Move),
    Delete(usize),
}

impl Change {
    pub fn replace(cell: usize, range: std::ops::Range<usize>, text: impl Into<String>) -> Self {
        Self::Edit(cell, vec![TextEdit::new(range, text)])
    }

    fn stage(&self) -> u8 {
        match self {
            Self::Repair(_) => 0,
            Self::Lines(..) => 1,
            Self::Renumber(_) => 2,
            Self::Edit(..) => 3,
            Self::Insert(..) => 4,
            Self::Move(_) | Self::Delete(_) => 5,
        }
    }
}

impl Fix {
    /// `lesson` is the one that was checked.
    pub fn apply(&self, lesson: &Lesson) -> Notebook {
        apply(lesson, &[&self.change]).0
    }
}

/// Makes changes of one stage, given in the order of the lesson. Returns how many could be made together.
fn apply(lesson: &Lesson, changes: &[&Change]) -> (Notebook, usize) {
    let mut notebook = lesson.notebook().clone();
    let (mut edits, mut numbers): (BTreeMap<usize, Vec<TextEdit>>, Vec<_>) = Default::default();
    let mut made = 0;
    // Backwards, so that an inserted cell shifts nothing that is still to come.
    for change in changes.iter().rev() {
        match change {
            Change::Repair(faults) => schema::repair(&mut notebook, faults),
            Change::Lines(cell, text) => notebook.cells[*cell] = notebook.cells[*cell].with_source_lines(text),
            Change::Renumber(pieces) => numbers.extend(pieces.iter().cloned()),
            Change::Edit(cell, own) => {
                let others = edits.entry(*cell).or_default();
                let touches = |a: &TextEdit, b: &TextEdit| a.range.start <= b.range.end && b.range.start <= a.range.end;
                if own.iter().any(|edit| others.iter().any(|other| touches(edit, other))) {
                    continue;
                }
                others.extend(own.iter().cloned());
            }
            Change::Insert(place, source) => _ = guide::insert(&mut notebook, *place, source),
            Change::Move(it) if made == 0 => return (it.apply(lesson).map_or(notebook, |moved| moved.notebook), 1),
            Change::Move(_) => continue,
            Change::Delete(cell) => _ = notebook.cells.remove(*cell),
        }
        made += 1;
    }
    for (cell, edits) in edits {
        notebook.cells[cell] = notebook.cells[cell].with_source(&text::apply(lesson.cells()[cell].source(), edits));
    }
    if !numbers.is_empty() {
        notebook = renumber(lesson, &NewNumbers::with_last_pieces(lesson, numbers)).0;
    }
    (notebook, made)
}

/// Applies the safe fixes, or with `unsafe_too` all, until none is left. Returns how many there were.
pub fn fix_all(lesson: &Lesson, inputs: &Inputs, unsafe_too: bool) -> (Lesson, usize) {
    let (mut lesson, mut count) = (lesson.after(lesson.notebook().clone()), 0);
    for _ in 0..MOST_ROUNDS {
        let findings = check(&lesson, inputs).findings;
        let fixes = findings.iter().filter_map(|finding| finding.fix.as_ref()).filter(|fix| fix.is_safe || unsafe_too);
        let mut changes: Vec<&Change> = fixes.map(|fix| &fix.change).collect();
        let Some(first) = changes.iter().map(|change| change.stage()).min() else { break };
        changes.retain(|change| change.stage() == first);
        let (notebook, made) = apply(&lesson, &changes);
        if arcwright_notebook::Transaction::between("", lesson.notebook(), &notebook).is_empty() {
            break;
        }
        (lesson, count) = (lesson.after(notebook), count + made);
    }
    (lesson, count)
}
