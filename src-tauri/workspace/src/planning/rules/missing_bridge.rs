//! The lesson ends without leading on, though the plan gives its chapter a closing bridge.
//!
//! The outro or the last few Markdown cells should link to another notebook, speak of what is next, ask a question, or
//! share half of its longer words with the chapter's `closes_with`. A style rule that names bridges asks for one too.

use arcwright_lesson::{Place, regex, text};

use super::{Faults, Planned};

pub(super) fn check(planned: &Planned) -> Faults {
    let (lesson, bridge) = (planned.lesson, &planned.plan.chapters[planned.chapter].closes_with);
    let prose: Vec<usize> = lesson.all_prose().map(|(cell, _)| cell).collect();
    let is_wanted = !bridge.is_empty() || planned.style_rule(regex!(r"(?i)\bbridge")).is_some();
    let Some(&last) = prose.last().filter(|_| is_wanted) else { return Vec::new() };
    let from = planned.closing().map_or(last, |it| it.cell).min(prose[prose.len().saturating_sub(3)]);
    let ending: String =
        prose.iter().filter(|&&it| it >= from).map(|&it| lesson.cells()[it].source().to_lowercase() + "\n").collect();
    let words: Vec<String> = regex!(r"\w{4,}").find_iter(bridge).map(|it| it.as_str().to_lowercase()).collect();
    let shared = words.iter().filter(|word| ending.contains(word.as_str())).count();
    let says_it =
        (shared > 0 && shared * 2 >= words.len()) || (!bridge.is_empty() && ending.contains(&bridge.to_lowercase()));
    if says_it || regex!(r"(?m)\b(?:next|coming up|bridge)\b|\.ipynb|\?\W*$").is_match(&ending) {
        return Vec::new();
    }
    let planned =
        if bridge.is_empty() { String::new() } else { format!("; the plan has \"{}\"", text::shorten(bridge, 80)) };
    vec![(Place::before(last), format!("the lesson ends without a bridge to what follows{planned}"))]
}
