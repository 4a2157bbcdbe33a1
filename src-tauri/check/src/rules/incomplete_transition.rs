//! A transition cell lacks its progress line, its reading time, or any words on what comes next.

use super::prelude::*;

pub(super) fn check(context: &Context, findings: &mut Findings) {
    for part in context.parts.iter().filter(|part| part.part.has_transition) {
        let (Some(prose), source) = (context.lesson.prose(part.section.cell), context.source(part.section.cell)) else {
            continue;
        };
        let is_context = |run: &std::ops::Range<usize>| {
            let line = &source[text::line_at(source, run.start)];
            let is_elsewhere = prose
                .headings
                .iter()
                .map(|it| &it.range)
                .chain(prose.lists.iter().map(|it| &it.range))
                .any(|it| it.contains(&run.start));
            !is_elsewhere
                && !line.contains("Progress")
                && !line.contains("Reading time")
                && source[run.clone()].contains(char::is_alphabetic)
        };
        let lacks = [
            (!source.contains("Progress"), "progress line"),
            (!source.to_lowercase().contains("reading time"), "reading time"),
            (!prose.text.iter().any(is_context), "words on what comes next"),
        ];
        let lacks: Vec<&str> = lacks.into_iter().filter_map(|(is_lacking, what)| is_lacking.then_some(what)).collect();
        if !lacks.is_empty() {
            findings.warning(
                At::Section(part.index),
                format!("the transition to {} has no {}", part.name, lacks.join(" and no ")),
            );
        }
    }
}
