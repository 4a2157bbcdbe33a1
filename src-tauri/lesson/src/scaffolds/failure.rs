//! Designed failures. The reader runs the code, notices, fixes it, and only then learns the name.

use rustc_hash::FxHashSet;

use super::{Fault, FaultKind, Role, find, note, role};
use crate::expectation::Expectation;
use crate::links::{contains_words, words};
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
    let says_so = |source: &str| {
        source.contains("ailure") && regex!(r"(?im-u)^[ \t]*#+ *(?:scaffold: *)?designed failure").is_match(source)
    };
    let marked = lesson.cells().iter().enumerate().filter_map(|(index, cell)| {
        let is_deliberate = says_so(cell.source()) || role(cell) == Some(Role::Failure);
        let expectation = if lesson.code(index).is_some() { Expectation::of(cell) } else { Expectation::Succeeds };
        // A text cell counts if it is the whole of the written-out form.
        let is_written_out = is_deliberate && lesson.prose(index).is_some() && cell.source().contains("Naive code");
        (is_written_out || (lesson.code(index).is_some() && (is_deliberate || expectation != Expectation::Succeeds)))
            .then_some((index, expectation, is_deliberate))
    });
    let marked: Vec<_> = marked.collect();
    let ends: Vec<usize> = marked.iter().skip(1).map(|(cell, ..)| *cell).chain([lesson.cells().len()]).collect();
    let failures = marked.into_iter().zip(ends).map(|((cell, expectation, is_deliberate), next)| {
        let own = &lesson.cells()[cell];
        let (notice, fix, name) = match (note(own, "scaffold"), lesson.prose(cell)) {
            (Some(id), _) => {
                (find(lesson, id, Role::Notice), find(lesson, id, Role::Fix), note(own, "name").map(String::from))
            }
            (None, Some(prose)) => {
                let concept = prose
                    .headings
                    .first()
                    .and_then(|it| it.text.split(['—', '–']).nth(1))
                    .map(|it| it.trim().to_owned());
                let has = |label| own.source().contains(label).then_some(cell);
                (has("The question"), has("The fix"), concept)
            }
            (None, None) => by_hand(lesson, cell, next.min(cell + REACH)),
        };
        Failure { cell, expectation, is_deliberate, notice, fix, name }
    });
    failures.collect()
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
