//! A part does not end with a completion cell.
//!
//! A heading such as `### You've Completed Part 2`, with a recap, tells the reader where they are. It is a warning where
//! other parts have one, and otherwise a hint on the first part.
//!
//! The fix inserts the heading, with a to-do for the recap.

use arcwright_lesson::marks;

use super::prelude::*;

pub(super) fn check(context: &Context, findings: &mut Findings) {
    let is_custom = context.parts.iter().any(|part| part.part.completion.is_some());
    let is_elsewhere = |name: &str| {
        context.lesson.all_prose().any(|(_, prose)| {
            prose.completion.as_ref().and_then(|it| it.number.as_deref()) == name.strip_prefix("Part ")
        })
    };
    let lacking = context.parts.iter().filter(|part| part.part.completion.is_none() && !is_elsewhere(&part.name));
    for part in lacking.take(if is_custom { usize::MAX } else { 1 }) {
        let cell =
            format!("### You've Completed {}\n\n{}: recap what the reader has learned.", part.name, marks::TO_DO);
        findings
            .add(
                if is_custom { Severity::Warning } else { Severity::Hint },
                At::Section(part.index),
                format!("{} has no completion cell", part.name),
            )
            .suggest("Insert one", Change::Insert(part.section.end, cell));
    }
}
