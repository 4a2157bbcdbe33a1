//! The marks of a guide: progress lines, action cards and completion headings.

use std::ops::Range;

use super::Prose;
use crate::{regex, text};

pub const DONE_DOT: char = '🔵';
pub const TO_DO_DOT: char = '⚪';

/// `**Progress: 4 of 8** 🔵🔵🔵🔵⚪⚪⚪⚪`
#[derive(Debug)]
pub struct Progress {
    pub current: usize,
    pub current_range: Range<usize>,
    pub total: usize,
    pub total_range: Range<usize>,
    /// Where each dot is, and whether it is filled.
    pub dots: Vec<(Range<usize>, bool)>,
}

impl Progress {
    pub fn filled(&self) -> usize {
        self.dots.iter().filter(|(_, is_filled)| *is_filled).count()
    }
}

/// `You've Completed Part 3`, or `… the Final Part`.
#[derive(Debug)]
pub struct Completion {
    pub offset: usize,
    /// `None` for the final part.
    pub number: Option<String>,
}

/// `<!-- action-cards -->`, which applies to the first list after it.
#[derive(Debug)]
pub struct ActionCards {
    pub marker: Range<usize>,
    /// An index into the cell's lists.
    pub list: Option<usize>,
}

pub(super) fn read_markers(prose: &mut Prose, source: &str) {
    for marker in prose.comments.iter().filter(|comment| is_action_cards(&source[(*comment).clone()])) {
        let after = prose.lists.partition_point(|list| list.range.start < marker.end);
        let list = (after..prose.lists.len()).find(|&list| !prose.lists[list].is_table);
        prose.action_cards.push(ActionCards { marker: marker.clone(), list });
    }
    prose.progress = source.contains("Progress").then(|| progress(prose, source)).flatten();
    prose.completion = prose.headings.iter().find_map(|heading| {
        if !heading.keys.words.contains("complete") || !heading.keys.words.contains("part") {
            return None;
        }
        // Unicode classes would take longer to compile than a lesson takes to check.
        let pattern = regex!(r"^(?:[[:word:]'’,! ]*(?i-u:\bcompleted (?:part (\w+)|the (?:final|last) part)\b)|(?i-u:part (\w+))[^[:word:]]+(?i-u:(?:is )?completed?)$)");
        let found = pattern.captures(heading.text.trim_matches(|c: char| !c.is_alphanumeric()))?;
        let number = found.get(1).or(found.get(2)).map(|number| number.as_str().to_owned());
        Some(Completion { offset: heading.range.start, number })
    });
}

fn is_action_cards(comment: &str) -> bool {
    comment.trim_start_matches("<!--").trim_end_matches("-->").trim() == "action-cards"
}

fn progress(prose: &Prose, source: &str) -> Option<Progress> {
    let mut lines = regex!(r"Progress[*_]*:[*_ ]*(?:Part )?([0-9]{1,4}) ?(?:of|/) ?([0-9]{1,4})").captures_iter(source);
    let line = lines.find(|line| prose.is_text(line.get_match().start()))?;
    let (current, total) = (line.get(1)?, line.get(2)?);
    let rest = total.end()..text::line_at(source, total.end()).end;
    let dots = source[rest.clone()].char_indices().filter(|(_, c)| [DONE_DOT, TO_DO_DOT].contains(c));
    Some(Progress {
        current: current.as_str().parse().ok()?,
        current_range: current.range(),
        total: total.as_str().parse().ok()?,
        total_range: total.range(),
        dots: dots.map(|(at, dot)| (rest.start + at..rest.start + at + dot.len_utf8(), dot == DONE_DOT)).collect(),
    })
}
