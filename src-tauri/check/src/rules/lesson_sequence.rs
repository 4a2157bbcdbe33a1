//! The lesson departs from the standard sequence of cells.
//!
//! That is: a header (title, prerequisites, time, objectives), the imports, the concept map, the opening, the content, the
//! exercises, an outro, and resources.

use arcwright_lesson::Lesson;
use arcwright_lesson::python::StatementKind;

use super::prelude::*;

pub(super) fn check(context: &Context, findings: &mut Findings) {
    let lesson = context.lesson;
    let Some(last_cell) = lesson.cells().len().checked_sub(1) else { return };
    let header = lesson.prose(0).filter(|prose| !prose.headings.is_empty()).map(|_| context.source(0).to_lowercase());
    let lacking: Vec<&str> = ["prerequisites", "time", "objectives"]
        .into_iter()
        .filter(|word| header.as_ref().is_some_and(|it| !it.contains(word)))
        .collect();
    if header.is_none() {
        findings.warning(At::Cell(0), "the first cell is not a header with the lesson's title");
    } else if !lacking.is_empty() {
        findings.warning(At::Cell(0), format!("the header does not give the {}", lacking.join(" or the ")));
    }
    let has_imports =
        |code: &arcwright_lesson::python::Code| code.statements.iter().any(|it| it.kind == StatementKind::Import);
    let first_code = lesson.all_code().next().map(|(cell, _)| cell);
    if let Some((cell, _)) =
        lesson.all_code().find(|(_, code)| has_imports(code)).filter(|(cell, _)| Some(*cell) != first_code)
    {
        findings.warning(At::Cell(cell), "the imports are not in the first code cell");
    }
    let closing = [
        ("exercises", find(lesson, &["exercise"])),
        ("outro", outro(lesson)),
        ("resources", find(lesson, &["resources", "further reading", "references"])),
    ];
    for (name, _) in closing.iter().filter(|(_, section)| section.is_none()) {
        findings.warning(At::Cell(last_cell), format!("the lesson has no {name}"));
    }
    let present: Vec<(&str, usize)> =
        closing.into_iter().filter_map(|(name, section)| Some((name, section?))).collect();
    for pair in present.windows(2).filter(|pair| pair[0].1 > pair[1].1) {
        findings.warning(At::Section(pair[1].1), format!("the {} should come after the {}", pair[1].0, pair[0].0));
    }
}

/// The last outermost section whose heading starts with one of these.
fn find(lesson: &Lesson, openings: &[&str]) -> Option<usize> {
    let fits =
        |&section: &usize| openings.iter().any(|opening| lesson.heading_of(section).keys.words.starts_with(opening));
    lesson.lineage((0..lesson.sections().len()).rfind(fits)?).filter(fits).last()
}

pub(super) fn outro(lesson: &Lesson) -> Option<usize> {
    find(lesson, &["outro", "summary", "conclusion", "wrap", "recap", "what just happened", "whats next", "next steps"])
}
