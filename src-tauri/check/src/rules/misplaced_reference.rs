//! Reference material, such as resources, bookmarks or next steps, stands between two parts.
//!
//! It belongs after the last part, where it does not interrupt the reader.
//!
//! The fix moves it there. It is safe unless that changes the order in which code runs.

use arcwright_lesson::markdown::Heading;
use arcwright_lesson::marks;
use arcwright_lesson::restructure::Move;

use super::prelude::*;

pub(super) fn check(context: &Context, findings: &mut Findings) {
    let (lesson, Some(last)) = (context.lesson, context.parts.last()) else { return };
    for (part, gap) in context.gaps_between_parts() {
        let sections = (part.index..lesson.sections().len()).take_while(|&it| lesson.sections()[it].cell < gap.end);
        for section in
            sections.filter(|&it| gap.contains(&lesson.sections()[it].cell) && is_reference(lesson.heading_of(it)))
        {
            let to_the_end = Move::section(lesson, section, last.section.end);
            findings
                .warning(
                    At::Section(section),
                    format!("{} stands between {} and the next part", context.title(section), part.name),
                )
                .fix_if(!to_the_end.reorders_code(lesson), "Move it after the last part", Change::Move(to_the_end));
        }
    }
}

pub(super) fn is_reference(heading: &Heading) -> bool {
    marks::is_closing(heading)
        || ["quick reference", "bookmarks", "troubleshooting", "resources"]
            .iter()
            .any(|it| heading.keys.words.contains(it))
}
