//! A part's heading is not in the form of the others: it has another level, or other punctuation after its number.
//!
//! The fix makes it like most of them. It is not safe, since a level decides what a section holds.

use super::prelude::*;

pub(super) fn check(context: &Context, findings: &mut Findings) {
    let form = |part: &crate::context::PartView| {
        let (heading, source) = (context.lesson.heading_of(part.index), context.source(part.section.cell));
        let end = heading.label.as_ref().map_or(heading.inner.end, |label| label.number.range().end);
        let gap = source[end..heading.inner.end].len()
            - source[end..heading.inner.end].trim_start_matches([' ', ':', '.', '-', '–', '—']).len();
        (heading.level, &source[end..end + gap], end..end + gap)
    };
    let forms: Vec<_> = context.parts.iter().map(form).collect();
    let (Some(level), Some(mark)) = (commonest(forms.iter().map(|it| it.0)), commonest(forms.iter().map(|it| it.1)))
    else {
        return;
    };
    for (part, (own_level, own_mark, range)) in context.parts.iter().zip(forms) {
        let (cell, start) = (part.section.cell, context.lesson.heading_of(part.index).range.start);
        if own_level != level {
            let finding = findings.warning(
                At::Section(part.index),
                format!("{} is a level {own_level} heading, and most parts are level {level}", part.name),
            );
            if context.source(cell)[start..].starts_with('#') {
                finding.suggest(
                    format!("Make it level {level}"),
                    Change::replace(cell, start..start + usize::from(own_level), "#".repeat(level.into())),
                );
            }
        } else if own_mark != mark && !own_mark.is_empty() && !mark.is_empty() {
            let message = format!("{} has “{own_mark}” after its number, and most parts have “{mark}”", part.name);
            findings
                .warning(At::Section(part.index), message)
                .suggest("Match the others", Change::replace(cell, range, mark));
        }
    }
}

/// Of values that are equally common, the first.
fn commonest<T: Copy + Ord>(values: impl Iterator<Item = T>) -> Option<T> {
    let mut counts = std::collections::BTreeMap::new();
    for (nth, value) in values.enumerate() {
        counts.entry(value).or_insert((0, std::cmp::Reverse(nth))).0 += 1;
    }
    counts.into_iter().max_by_key(|(_, count)| *count).map(|(value, _)| value)
}
