//! A transition cell comes after the start of its part.
//!
//! The fix moves it before the start.

use arcwright_lesson::restructure::Move;

use super::prelude::*;

pub(super) fn check(context: &Context, findings: &mut Findings) {
    for part in &context.parts {
        if let Some(cell) = late_transition(context, part) {
            findings
                .error(At::Cell(cell), format!("the transition to {} comes after the part has started", part.name))
                .fix("Move it before the start", Change::Move(Move::cells([cell], part.section.start)));
        }
    }
}

pub(super) fn late_transition(context: &Context, part: &crate::context::PartView) -> Option<usize> {
    let is_transition = |&cell: &usize| {
        context.lesson.prose(cell).is_some_and(|prose| prose.is_transition() && prose.progress.is_some())
    };
    (part.section.cell + 1..part.section.end.cell).find(is_transition).filter(|_| !part.part.has_transition)
}
