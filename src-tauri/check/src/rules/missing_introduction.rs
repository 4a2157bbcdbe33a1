//! The guide does not open with a title and an introduction.
//!
//! The first cell becomes its hero: a `#` heading, and what the guide covers and for whom.

use super::prelude::*;

pub(super) fn check(context: &Context, findings: &mut Findings) {
    let Some(first) = context.lesson.cells().first().map(|_| context.lesson.prose(0)) else { return };

    let has_title = first.is_some_and(|prose| prose.headings.iter().any(|heading| heading.level == 1));
    if !has_title || context.parts.first().is_some_and(|part| part.section.start == Place::before(0)) {
        findings.warning(At::Cell(0), "the guide does not open with a `#` title and an introduction");
    }
}
