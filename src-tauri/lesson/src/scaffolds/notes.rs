//! The scaffolds that are one text cell: troubleshooting callouts, the reading strategy, and the Exports table.

use super::{Fault, FaultKind, Role, role};
use crate::{Lesson, regex};

/// From this many cells on, a reader needs a reading strategy.
pub const LONG_LESSON: usize = 30;
const STRATEGY_LINES: usize = 10;

#[derive(Debug)]
pub struct Callout {
    pub cell: usize,
    /// The code cell that it is about: the nearest one above, or else below.
    pub subject: Option<usize>,
    pub has_error: bool,
    pub has_fix: bool,
    is_deliberate: bool,
}

pub(super) fn callouts(lesson: &Lesson) -> Vec<Callout> {
    let found = lesson
        .all_prose()
        .filter(|(cell, _)| lesson.cells()[*cell].source().contains("roubleshooting"))
        .filter_map(|(cell, prose)| {
            let source = lesson.cells()[cell].source();
            let quoted = regex!(r"(?m)^> *\*\*Troubleshooting").find(source).map(|found| found.start());
            let titled = prose.headings.iter().find(|heading| heading.keys.words.starts_with("troubleshooting"));
            let start = quoted.or(titled.map(|heading| heading.range.start))?;
            let code: Vec<&str> =
                prose.verbatim.iter().filter(|range| range.start > start).map(|range| &source[range.clone()]).collect();
            let is_error = |code: &&str| {
                regex!(r"Error|Exception|Warning|FAILED|ERROR|not found|denied|out of memory|Killed").is_match(code)
            };
            // A callout opens with what the reader sees, whatever that looks like.
            let error = code.iter().position(is_error).or(quoted.and(code.first()).map(|_| 0));
            let is_code = |&other: &usize| {
                lesson.cells().get(other).is_some_and(|it| it.kind() == arcwright_notebook::CellKind::Code)
            };
            let subject = (cell.saturating_sub(4)..cell).rev().find(is_code).or(Some(cell + 1).filter(is_code));
            Some(Callout {
                cell,
                subject,
                has_error: error.is_some(),
                has_fix: code.len() > usize::from(error.is_some()),
                is_deliberate: quoted.is_some(),
            })
        });
    found.collect()
}

impl Callout {
    pub(super) fn fault(&self) -> Option<Fault> {
        let message = match (self.has_error, self.has_fix, self.subject) {
            (false, ..) => "the callout does not quote the exact error, which is what a reader searches for",
            (_, false, _) => "the callout does not give the exact command or code that mends it",
            (.., None) => "the callout is not beside the code that it is about",
            _ => return None,
        };
        Some(Fault {
            kind: FaultKind::VagueTroubleshooting,
            cell: self.cell,
            message: message.into(),
            is_deliberate: self.is_deliberate,
        })
    }
}

#[derive(Debug)]
pub struct Strategy {
    pub cell: usize,
    pub text: String,
    pub has_times: bool,
    pub has_passes: bool,
    pub names_artifact: bool,
}

pub(super) fn strategy(lesson: &Lesson) -> Option<Strategy> {
    let is_title = |words: &str| {
        ["how to use this", "how to read this", "reading strategy"].iter().any(|title| words.starts_with(title))
            && words.split(' ').count() < 7
    };
    let section =
        &lesson.sections()[(0..lesson.sections().len()).find(|&it| is_title(&lesson.heading_of(it).keys.words))?];
    let source = lesson.cells()[section.cell].source();
    let end = if section.end.cell == section.cell { section.end.offset } else { source.len() };
    let mut text = source[lesson.heading(section.cell, section.id.nth).range.start..end].trim().to_owned();
    // A heading in a cell of its own has its text in the next.
    if !text.contains('\n') && section.cells().contains(&(section.cell + 1)) {
        text = format!("{text}\n\n{}", lesson.cells()[section.cell + 1].source());
    }
    Some(Strategy {
        cell: section.cell,
        has_times: regex!(r"[0-9] ?(?:min|h\b|hour)").is_match(&text),
        has_passes: regex!(r"(?i-u)\b(?:first|1st) (?:pass|read)|\bpass 1\b").is_match(&text),
        names_artifact: text.contains(".py"),
        text,
    })
}

impl Strategy {
    pub(super) fn fault(&self) -> Option<Fault> {
        let lines = self.text.lines().filter(|line| !line.trim().is_empty()).count();
        let message = match (self.has_passes, self.has_times) {
            (false, _) => "the reading strategy names no passes".into(),
            (_, false) => "the reading strategy gives no times".into(),
            _ if lines >= STRATEGY_LINES => format!(
                "the reading strategy has {lines} lines; it is a signpost, and needs fewer than {STRATEGY_LINES}"
            ),
            _ => return None,
        };
        Some(Fault { kind: FaultKind::WeakReadingStrategy, cell: self.cell, message, is_deliberate: self.has_passes })
    }
}

/// The cell with the Exports table.
pub fn exports(lesson: &Lesson) -> Option<usize> {
    let has_table =
        |source: &str| source.contains("Symbol") && regex!(r"(?i)\|\s*symbol\s*\|\s*source module").is_match(source);
    lesson
        .all_prose()
        .map(|(cell, _)| cell)
        .find(|&cell| role(&lesson.cells()[cell]) == Some(Role::Exports) || has_table(lesson.cells()[cell].source()))
}
