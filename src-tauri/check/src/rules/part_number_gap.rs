//! The parts are not numbered one after another: a number is skipped, repeated or out of order.
//!
//! Outside a guide the first part may have any number, since a lesson can go on from the one before.
//!
//! The fix renumbers them; sub-numbers, progress lines, links and mentions follow. It is safe unless a number is repeated,
//! when a mention could mean either part.

use super::prelude::*;

pub(super) fn check(context: &Context, findings: &mut Findings) {
    let lesson = context.lesson;
    for series in lesson
        .numbering()
        .series
        .iter()
        .filter(|series| series.members.iter().any(|&it| lesson.sections()[it].part.is_some()))
    {
        let members = series.members.iter().copied().zip(series.values(lesson));
        let parts: Vec<(usize, usize)> =
            members.filter(|(member, _)| lesson.sections()[*member].part.is_some()).collect();
        let lowest = parts.iter().map(|(_, value)| *value).min().unwrap_or(1);
        let first = if context.profile == Profile::Guide { lowest.min(1) } else { lowest };
        let Some((wanted, &(part, value))) = (first..).zip(&parts).find(|(wanted, (_, value))| wanted != value) else {
            continue;
        };
        let write = |value| series.numerals.write(value);
        let is_repeated = |value: usize| parts.iter().filter(|(_, other)| *other == value).count() > 1;
        let message = match parts.iter().any(|(_, other)| *other == wanted) {
            _ if value < wanted => format!("Part {} is there twice", write(value)),
            true => format!("Part {} comes before Part {}", write(value), write(wanted)),
            false => format!("Part {} is missing: the next is Part {}", write(wanted), write(value)),
        };
        let numbers = (first..).zip(&parts).map(|(value, (part, _))| (*part, write(value))).collect();
        findings
            .add(
                if context.profile == Profile::Guide { Severity::Error } else { Severity::Warning },
                At::Section(part),
                message,
            )
            .fix_if(
                !parts.iter().any(|(_, value)| is_repeated(*value)),
                "Renumber the parts",
                Change::Renumber(numbers),
            );
    }
}
