//! A link names a cell by its position, as `#cell-5` does.
//!
//! It goes wrong as soon as a cell is added above, and Jupyter does not follow it at all.
//!
//! The fix links to the heading of that cell's section instead. Cells count from 0 in such links.

use arcwright_lesson::links::{Destination, Spelling, Target, percent_encode};

use super::prelude::*;

pub(super) fn check(context: &Context, findings: &mut Findings) {
    let lesson = context.lesson;
    for (cell, link, _) in context.links.iter().filter(|(.., to)| *to == Destination::Broken) {
        let Some(number) = number(&link.url) else { continue };
        let finding = findings
            .warning(At::Offset(*cell, link.range.start), format!("`{}` names a cell by its position", link.url));
        if let Some(section) = lesson.section_at(Place::before(number))
            && let target = (Target { id: lesson.sections()[section].id, cell: lesson.sections()[section].cell })
            && let Some((range, anchor)) =
                link.url_range.clone().zip(lesson.targets().anchor(lesson, target, Spelling::Jupyter))
        {
            finding.suggest(
                format!("Link to {}", context.title(section)),
                Change::replace(*cell, range, format!("#{}", percent_encode(&anchor))),
            );
        }
    }
}

pub(super) fn number(url: &str) -> Option<usize> {
    url.strip_prefix("#cell-")?.parse().ok()
}
