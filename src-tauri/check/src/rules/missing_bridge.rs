//! The lesson ends without leading on, though the plan gives its chapter a closing bridge.
//!
//! The outro or the last few Markdown cells should link to another notebook, speak of what is next, ask a question, or
//! share half of its longer words with the chapter's `closes_with`. A style rule that names bridges asks for one too.

use super::prelude::*;

pub(super) fn check(planned: &Planned, findings: &mut Findings) {
    let bridge = &planned.plan.chapters[planned.chapter].closes_with;
    if bridge.is_empty() && planned.style_rule(regex!(r"(?i)\bbridge")).is_none() {
        return;
    }
    let prose: Vec<usize> = planned.lesson.all_prose().map(|(cell, _)| cell).collect();
    let Some(&last) = prose.last() else { return };
    let from = planned.closing().map_or(last, |place| place.cell).min(prose[prose.len().saturating_sub(3)]);
    let mut ending = String::new();
    for &cell in prose.iter().filter(|&&cell| cell >= from) {
        ending += &planned.lesson.cells()[cell].source().to_lowercase();
        ending += "\n";
    }
    if echoes(&ending, bridge) || regex!(r"(?m)\b(?:next|coming up|bridge)\b|\.ipynb|\?\W*$").is_match(&ending) {
        return;
    }
    let mut message = "the lesson ends without a bridge to what follows".to_owned();
    if !bridge.is_empty() {
        message += &format!("; the plan has \"{}\"", text::shorten(bridge, 80));
    }
    findings.hint(At::Cell(last), message);
}

/// Whether the ending, which is in lower case, has the bridge or half of its longer words.
fn echoes(ending: &str, bridge: &str) -> bool {
    let bridge = bridge.to_lowercase();
    let words: Vec<&str> = regex!(r"\w{4,}").find_iter(&bridge).map(|word| word.as_str()).collect();
    let shared = words.iter().filter(|word| ending.contains(**word)).count();
    (shared > 0 && shared * 2 >= words.len()) || (!bridge.is_empty() && ending.contains(&bridge))
}
