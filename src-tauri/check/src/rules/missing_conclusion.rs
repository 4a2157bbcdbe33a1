//! Nothing follows the last part of the guide.
//!
//! Readers expect a summary, resources or next steps. A last part with such a title counts as the conclusion.

use super::prelude::*;

pub(super) fn check(context: &Context, findings: &mut Findings) {
    let Some(last) = context.parts.last() else { return };
    let closes = |section: usize| {
        regex!(r"\b(?:summary|conclusions?|resources|next steps|whats next|recap|takeaways|wrap)\b")
            .is_match(&context.lesson.heading_of(section).keys.words)
    };
    if last.section.end.cell == context.lesson.cells().len()
        && !(last.index..context.lesson.sections().len()).any(closes)
    {
        findings.warning(
            At::Cell(context.lesson.cells().len() - 1),
            format!("the guide ends with {}, and has no conclusion", last.name),
        );
    }
}
