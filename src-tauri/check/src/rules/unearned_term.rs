//! A term is used before the chapter that earns it.
//!
//! The plan's `jargon_earning_order` says where each term is introduced. Describe the idea in plain words here, or
//! introduce the term sooner. Code does not count, nor does the lesson's ending, which may name what comes next.

use arcwright_lesson::text::Regex;

use super::prelude::*;

pub(super) fn check(planned: &Planned, findings: &mut Findings) {
    let closing = planned.closing();
    for term in planned.plan.terms.iter().filter(|term| term.chapter > planned.chapter) {
        let Some(pattern) = pattern(&term.text) else { continue };
        let mentions = planned.mentions(&pattern);
        if let Some(early) = mentions.iter().find(|place| closing.is_none_or(|end| **place < end)) {
            let number = &planned.plan.chapters[term.chapter].number;
            let message = format!("`{}` is used here, but is earned in chapter {number}", term.text);
            findings.warning(At::Offset(early.cell, early.offset), message);
        }
    }
}

/// Whole words, singular or plural. A term in capitals, such as `WHERE`, is not the common word.
fn pattern(term: &str) -> Option<Regex> {
    let words: Vec<String> = term.split_whitespace().map(::regex::escape).collect();
    if words.is_empty() {
        return None;
    }
    let case = if term.contains(char::is_lowercase) { "(?i)" } else { "" };
    Regex::new(&format!(r"{case}\b{{start-half}}{}(?:e?s)?\b{{end-half}}", words.join(r"\s+"))).ok()
}
