//! A term is used before the chapter that earns it.
//!
//! The plan's `jargon_earning_order` says where each term is introduced. Describe the idea in plain words here, or
//! introduce the term sooner. Code does not count, nor does the lesson's ending, which may name what comes next.

use arcwright_lesson::text::Regex;

use super::{Faults, Planned};

pub(super) fn check(planned: &Planned) -> Faults {
    let Planned { plan, chapter, .. } = planned;
    let closing = planned.closing();
    let faults = plan.jargon_earning_order.iter().filter_map(|jargon| {
        let earned = plan.find(&jargon.introduced).filter(|it| it > chapter)?;
        let early =
            planned.mentions(&pattern(&jargon.term)?).into_iter().find(|it| closing.is_none_or(|end| *it < end))?;
        Some((
            early,
            format!("`{}` is used here, but is earned in chapter {}", jargon.term, plan.chapters[earned].number),
        ))
    });
    faults.collect()
}

/// Whole words, singular or plural. A term in capitals, such as `WHERE`, is not the common word.
fn pattern(term: &str) -> Option<Regex> {
    let words: Vec<String> = term.split_whitespace().map(regex::escape).collect();
    let case = if term.contains(char::is_lowercase) { "(?i)" } else { "" };
    let pattern = format!(r"{case}\b{{start-half}}{}(?:e?s)?\b{{end-half}}", words.join(r"\s+"));
    Regex::new(&pattern).ok().filter(|_| !words.is_empty())
}
