//! A transition cell has no `<!-- action-cards -->` marker.
//!
//! The marker turns the list after it into cards that lead to the part's topics.
//!
//! The fix puts the marker before a list of smart links that is there, or else writes the list from the part's headings.

use arcwright_lesson::guide;

use super::prelude::*;

pub(super) fn check(context: &Context, findings: &mut Findings) {
    for part in context.parts.iter().filter(|part| part.part.has_transition) {
        let (cell, source) = (part.section.cell, context.source(part.section.cell));
        let Some(prose) = context.lesson.prose(cell).filter(|prose| prose.action_cards.is_empty()) else { continue };
        let finding =
            findings.error(At::Section(part.index), format!("the transition to {} has no action cards", part.name));
        let is_of_links = |list: &&arcwright_lesson::markdown::List| {
            !list.is_table
                && list
                    .rows
                    .iter()
                    .all(|row| prose.links.iter().any(|link| link.is_smart() && row.range.contains(&link.range.start)))
        };
        let topics = guide::topics(context.lesson, part.index);
        if let Some(list) = prose.lists.iter().find(is_of_links) {
            let start = list.rows[0].range.start;
            let gap = if source[..start].ends_with("\n\n") { "" } else { "\n" };
            finding.fix(
                "Mark its list as cards",
                Change::replace(cell, start..start, format!("{gap}<!-- action-cards -->\n\n")),
            );
        } else if !topics.is_empty() {
            let cards = format!("\n\n{}", guide::action_cards(context.lesson, &topics));
            let change = Change::replace(cell, source.trim_end().len()..source.len(), cards);
            finding.fix_if(topics.len() >= *guide::CARDS.start(), "Write cards from its headings", change);
        }
    }
}
