//! Designed failures. The reader runs the code, notices, fixes it, and only then learns the name.

use arcwright_notebook::Cell;
use rustc_hash::FxHashSet;

use super::{Fault, FaultKind, Role, find, note, role};
use crate::expectation::Expectation;
use crate::links::{contains_words, words};
use crate::roles::Meaning;
use crate::{Lesson, Place, regex};

pub const MOST: usize = 3;
/// How far on the fix of a failure that was written by hand is looked for.
const REACH: usize = 12;

#[derive(Debug)]
pub struct Failure {
    pub cell: usize,
    pub expectation: Expectation,
    pub is_deliberate: bool,
    pub notice: Option<usize>,
    pub fix: Option<usize>,
    pub name: Option<String>,
}

/// Errors that come of the reader's machine or a slip, and not of a gap in understanding.
pub fn is_mere_mishap(exception: &str) -> bool {
    [
        "ImportError",
        "ModuleNotFoundError",
        "KeyboardInterrupt",
        "URLError",
        "HTTPError",
        "ConnectionError",
        "SSLError",
        "UsageError",
    ]
    .contains(&exception)
}

pub(super) fn all(lesson: &Lesson) -> Vec<Failure> {
    let cells: Vec<usize> = (0..lesson.cells().len()).filter(|&cell| is_failure(lesson, cell)).collect();
    let mut failures = Vec::new();
    for (nth, &cell) in cells.iter().enumerate() {
        let own = &lesson.cells()[cell];
        let expectation = lesson.role(cell).expectation().clone();
        let mut failure =
            Failure { cell, expectation, is_deliberate: is_announced(own), notice: None, fix: None, name: None };
        if let Some(id) = note(own, "scaffold") {
            failure.notice = find(lesson, id, Role::Notice);
            failure.fix = find(lesson, id, Role::Fix);
            failure.name = note(own, "name").map(String::from);
        } else if let Some(prose) = lesson.prose(cell) {
            let concept = prose.headings.first().and_then(|heading| heading.text.split(['—', '–']).nth(1));
            failure.notice = own.source().contains("The question").then_some(cell);
            failure.fix = own.source().contains("The fix").then_some(cell);
            failure.name = concept.map(|name| name.trim().to_owned());
        } else {
            let next = cells.get(nth + 1).copied().unwrap_or(lesson.cells().len());
            (failure.notice, failure.fix, failure.name) = by_hand(lesson, cell, next.min(cell + REACH));
        }
        failures.push(failure);
    }
    failures
}

fn is_failure(lesson: &Lesson, index: usize) -> bool {
    let cell = &lesson.cells()[index];
    if lesson.code(index).is_some() {
        let own = lesson.role(index);
        let may_be_announced = own.is_marked(Meaning::DesignedFailure) || role(cell).is_some();
        return own.is_meant_to_fail() || (may_be_announced && is_announced(cell));
    }
    // A text cell counts if it is the whole of the written-out form.
    lesson.prose(index).is_some() && cell.source().contains("Naive code") && is_announced(cell)
}

/// It is presented as the scaffold, by a line of its own or by having been generated, whether or not it says how it fails.
fn is_announced(cell: &Cell) -> bool {
    let source = cell.source();
    let has_title =
        source.contains("ailure") && regex!(r"(?im-u)^[ \t]*#+ *(?:scaffold: *)?designed failure").is_match(source);
    has_title || role(cell) == Some(Role::Failure)
}

fn by_hand(lesson: &Lesson, cell: usize, end: usize) -> (Option<usize>, Option<usize>, Option<String>) {
    let stems = |cell: usize| -> FxHashSet<String> {
        let names = lesson.code(cell).into_iter().flat_map(|code| &code.statements).flat_map(|it| &it.names);
        let own = names.filter(|name| !crate::python::is_builtin(&name.text));
        own.map(|name| regex!(r"(?i)_?(?:v[0-9]+|naive|fixed|safe)_?").replace_all(&name.text, "").into_owned())
            .collect()
    };
    let (own, source) = (stems(cell), |cell: usize| lesson.cells()[cell].source());
    let speaks_of_a_fix = |cell: usize| regex!(r"(?i-u)\b(?:fix|instead|correct|solution)").is_match(source(cell));
    let is_fix = |&other: &usize| {
        lesson.code(other).is_some_and(|code| !code.statements.is_empty())
            && (own.is_empty()
                || !own.is_disjoint(&stems(other))
                || speaks_of_a_fix(other)
                || speaks_of_a_fix(other - 1))
    };
    let fix = (cell + 1..end).find(is_fix);
    let notice = (cell + 1..fix.unwrap_or(end)).find(|&other| lesson.prose(other).is_some());
    let naming = regex!(
        r"(?:is called|is known as|call this|The name:\**)\s+(?:an? |the )?\*+([^*\n]+)\*|The name:\**\s+([^*\n.]+)"
    );
    let mut prose = (cell + 1..end.min(fix.unwrap_or(cell) + 3)).filter(|&other| lesson.prose(other).is_some());
    let name = prose.find_map(|other| naming.captures(source(other))).and_then(|it| it.get(1).or(it.get(2)));
    (notice, fix, name.map(|name| name.as_str().trim().to_owned()))
}

/// The first cell, from the start of the failure's section up to its fix, that says the name.
pub fn early_mention(lesson: &Lesson, cell: usize, fix: usize, name: &str) -> Option<usize> {
    let start = lesson
        .section_at(Place::before(cell))
        .map_or(cell, |section| lesson.sections()[section].cell)
        .max(cell.saturating_sub(REACH));
    let (wanted, says) = (words(name), |cell: usize| match lesson.code(cell) {
        Some(code) => words(&code.comments().collect::<Vec<_>>().join(" ")),
        None => words(lesson.cells()[cell].source()),
    });
    (start..fix.max(cell + 1)).find(|&cell| !wanted.is_empty() && contains_words(&says(cell), &wanted))
}

pub(super) fn faults(lesson: &Lesson, failures: &[Failure]) -> Vec<Fault> {
    let mut faults = Vec::new();
    // A cell that is only allowed to raise promises no lesson, so it is held to none.
    let failures: Vec<&Failure> = failures
        .iter()
        .filter(|failure| failure.is_deliberate || failure.expectation != Expectation::Succeeds)
        .collect();
    for (nth, failure) in failures.iter().enumerate() {
        let mut add = |kind, cell, message: String| {
            faults.push(Fault { kind, cell, message, is_deliberate: failure.is_deliberate })
        };
        if nth == MOST {
            add(
                FaultKind::TooManyFailures,
                failure.cell,
                format!(
                    "the lesson has {} designed failures; more than {MOST} feel as if nothing works",
                    failures.len()
                ),
            );
        }
        if let Expectation::Raises(Some(exception)) = &failure.expectation
            && is_mere_mishap(exception)
        {
            add(
                FaultKind::FailureTeachesNothing,
                failure.cell,
                format!("{exception} is a mishap, and shows no gap in understanding"),
            );
        }
        match failure.fix {
            None => {
                add(FaultKind::FailureWithoutFix, failure.cell, "no cell after this designed failure fixes it".into())
            }
            Some(fix) if fix < failure.cell => {
                add(FaultKind::FailureWithoutFix, failure.cell, format!("its fix, cell {}, comes before it", fix + 1))
            }
            Some(fix) => {
                if let Some((name, cell)) =
                    failure.name.as_ref().and_then(|name| Some((name, early_mention(lesson, failure.cell, fix, name)?)))
                {
                    add(
                        FaultKind::NameGivenEarly,
                        cell,
                        format!(
                            "“{name}” is named here, before the reader has fixed the failure in cell {}",
                            failure.cell + 1
                        ),
                    );
                }
            }
        }
    }
    faults
}
