//! A list of action cards has fewer than three links.
//!
//! The fix adds headings of the part that have no card yet.

use arcwright_lesson::guide;
use arcwright_lesson::links::Destination;

use super::prelude::*;

pub(super) fn check(context: &Context, findings: &mut Findings) {
    let lesson = context.lesson;
    for cards in context.cards().filter(|cards| cards.links.len() < *guide::CARDS.start()) {
        let Some(last) = cards.list.and_then(|list| list.rows.last()) else { continue };
        let message = format!("these action cards have {}; they need 3 to 6", count(cards.links.len(), "link"));
        let finding = findings.error(At::Offset(cards.cell, cards.marker.marker.start), message);
        let linked: Vec<_> =
            cards.links.iter().filter_map(|link| Destination::of(lesson, link).target()).map(|it| it.id).collect();
        let mut spare =
            lesson.part_at(Place::before(cards.cell)).map(|part| guide::topics(lesson, part)).unwrap_or_default();
        spare.retain(|&topic| !linked.contains(&lesson.sections()[topic].id));
        if let Some(wanted) = spare.get(..guide::CARDS.start() - cards.links.len()) {
            let marker = regex!(r"^\s*\S+\s+")
                .find(&context.source(cards.cell)[last.range.clone()])
                .map_or("- ", |it| it.as_str());
            let rows: String =
                wanted.iter().map(|&topic| format!("\n{marker}{}", guide::link(lesson, topic, None))).collect();
            finding.suggest(
                "Add cards from its headings",
                Change::replace(cards.cell, last.range.end..last.range.end, rows),
            );
        }
    }
}
