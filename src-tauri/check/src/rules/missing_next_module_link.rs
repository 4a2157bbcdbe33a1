//! The outro does not link to the next module.
//!
//! Any link to another notebook counts. An outro that says that this is the last module, or the end of the arc, needs none.

use super::prelude::*;

pub(super) fn check(context: &Context, findings: &mut Findings) {
    let Some(outro) = super::lesson_sequence::outro(context.lesson) else { return };
    let cells = context.lesson.sections()[outro].cell..context.lesson.cells().len();
    let has_link = context
        .links
        .iter()
        .any(|(cell, link, _)| cells.contains(cell) && (link.url.contains(".ipynb") || link.text.contains("Module ")));
    let is_last = cells.clone().any(|cell| {
        regex!(r"(?i-u)\b(?:(?:last|final) (?:module|lesson)|end of (?:the |this )?(?:arc|course))")
            .is_match(context.source(cell))
    });
    if !has_link && !is_last {
        findings.warning(At::Section(outro), "the outro does not link to the next module");
    }
}
