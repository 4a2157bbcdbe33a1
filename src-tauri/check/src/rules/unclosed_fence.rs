//! A fenced code block is never closed, and swallows prose that follows it in the cell.
//!
//! A block that just runs to the end of its cell shows as intended, and is not reported.

use super::prelude::*;

pub(super) fn check(context: &Context, findings: &mut Findings) {
    for (cell, prose) in context.lesson.all_prose() {
        let source = context.source(cell);
        let last = prose
            .verbatim
            .iter()
            .find(|block| block.end >= source.trim_end().len() && source[block.start..].starts_with("```"));
        let Some((block, (opening, body))) =
            last.and_then(|block| Some((block, source[block.start..].split_once('\n')?)))
        else {
            continue;
        };
        let is_closed = opening[3..].contains("```") || body.trim_end().ends_with("```");
        if !is_closed && regex!(r"(?m)^(?:#{2,6} \S|\*\*\S.*\*\*)|\S```|``` *\S.* \S").is_match(body) {
            findings.warning(
                At::Offset(cell, block.start),
                "this code block is never closed, so the rest of the cell shows as code",
            );
        }
    }
}
