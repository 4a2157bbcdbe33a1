//! A completion cell is not at the end of its part: it comes before the part's content, or stands in another part.
//!
//! The fix moves it to the end of its part.

use arcwright_lesson::restructure::Move;

use super::prelude::*;

pub(super) fn check(context: &Context, findings: &mut Findings) {
    let lesson = context.lesson;
    for (cell, completion) in lesson.all_prose().filter_map(|(cell, prose)| Some((cell, prose.completion.as_ref()?))) {
        let is_named =
            |part: &&crate::context::PartView| completion.number.as_deref() == part.name.strip_prefix("Part ");
        let Some(part) = context.parts.iter().find(is_named) else { continue };
        let (fault, to) = match part.part.completion {
            None => ("stands outside it", part.section.end),
            Some(own) if own == cell && is_early(context, part) => {
                ("comes before its content", end_of_content(context, part))
            }
            _ => continue,
        };
        findings
            .error(At::Offset(cell, completion.offset), format!("the completion cell of {} {fault}", part.name))
            .fix("Move it to the end of the part", Change::Move(Move::cells([cell], to)));
    }
}

/// Only the part's opening comes before it, and content comes after.
pub(super) fn is_early(context: &Context, part: &crate::context::PartView) -> bool {
    let has_no_topics = context
        .lesson
        .descendants(part.index)
        .all(|it| Some(context.lesson.sections()[it].cell) == part.part.completion);
    let is_opening = |cell: usize| {
        context
            .lesson
            .prose(cell)
            .is_some_and(|it| it.headings.iter().any(|it| it.label.as_ref().is_some_and(|it| it.is_part())))
    };
    part.part.completion.is_some_and(|completion| (part.section.cell..completion).all(is_opening))
        && has_no_topics
        && part.section.end < end_of_content(context, part)
}

/// Where the next part or the conclusion starts.
pub(super) fn end_of_content(context: &Context, part: &crate::context::PartView) -> Place {
    let lesson = context.lesson;
    let ends_it = |&section: &usize| {
        lesson.sections()[section].start >= part.section.end
            && (lesson.sections()[section].part.is_some()
                || super::misplaced_reference::is_reference(lesson.heading_of(section)))
    };
    (part.index..lesson.sections().len())
        .find(ends_it)
        .map_or(Place::before(lesson.cells().len()), |it| lesson.sections()[it].start)
}
