//! A smart link fits several headings.
//!
//! It leads to the first of them, which changes when sections move. `[Setup](#)` fits both "Linux setup" and "Mac setup".
//!
//! The fix writes out the whole heading that it leads to now.

use arcwright_lesson::links::Destination;

use super::prelude::*;

pub(super) fn check(context: &Context, findings: &mut Findings) {
    for (cell, link, to) in &context.links {
        let Destination::Smart { target, rivals: rivals @ 1.. } = to else { continue };
        let title = &context.lesson.heading(target.cell, target.id.nth).text;
        let message = format!(
            "{} fits {} headings, and leads to {} in cell {}",
            quoted(&link.text),
            rivals + 1,
            quoted(title),
            target.cell + 1
        );
        let finding = findings.warning(At::Offset(*cell, link.range.start), message);
        if context.lesson.targets().matching(context.lesson, title) == [*target] {
            finding.suggest(
                format!("Link to {}", quoted(title)),
                Change::replace(*cell, link.text_range.clone(), text::escape_markdown(title)),
            );
        }
    }
}
