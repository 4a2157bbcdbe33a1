//! Spacers (`&nbsp;`, `---`, `<a id>`) and banner lines (`# ═════`) are not content: they go with the heading below.

use super::Prose;
use crate::{regex, text};

pub(super) fn attach(prose: &mut Prose, source: &str) {
    prose.headings.retain(|heading| !heading.text.is_empty() && !is_banner(&heading.text));
    prose.headings.sort_by_key(|heading| heading.range.start);
    prose.is_anchor = !prose.anchors.is_empty() && source.lines().all(is_spacer);
    let mut floor = 0;
    for heading in &mut prose.headings {
        heading.start = text::line_at(source, heading.range.start).start;
        let above = source.get(floor..heading.start).unwrap_or_default();
        let mut line_start = heading.start;
        for line in above.split_inclusive('\n').rev().take_while(|line| is_spacer(line)) {
            line_start -= line.len();
            let closes_the_banner_above = floor > 0 && line_start == floor && line.starts_with('#');
            if !line.trim().is_empty() && !closes_the_banner_above {
                heading.start = line_start;
            }
        }
        let before = &source[..text::line_at(source, heading.range.start).start];
        if floor == 0 && before.lines().all(|line| is_spacer(line) || opens_a_wrapper(line)) {
            heading.start = 0;
        }
        floor = heading.range.end;
    }
}

fn is_banner(text: &str) -> bool {
    let is_rule = |c: char| matches!(c, '\u{2500}'..='\u{259F}' | '-' | '=' | '_' | '*' | '~' | '#' | '—' | '+' | ' ');
    text.chars().count() >= 3 && text.chars().all(is_rule)
}

pub fn is_spacer(line: &str) -> bool {
    let line = line.trim();
    match line.bytes().next() {
        None => true,
        Some(b'&' | b'<') => {
            regex!(r"^(?i)(?:&nbsp;|<(?:br|hr)\s*/?>|<(?:a|div|span)\s+(?:id|name)=[^<>]+>\s*</(?:a|div|span)>|<a\s+(?:id|name)=[^<>]+>|\s)+$").is_match(line)
        }
        Some(_) => !line.starts_with("~~~") && is_banner(line),
    }
}

/// A styled box around the whole cell, or a comment.
fn opens_a_wrapper(line: &str) -> bool {
    regex!(r"^\s*(?:<[a-zA-Z][^<>]*>\s*|<!--.*-->\s*)+$").is_match(line) && !line.contains("<img")
}
