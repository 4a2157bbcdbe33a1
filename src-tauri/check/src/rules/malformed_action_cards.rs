//! Action cards are not one marker followed by a list of distinct smart links.
//!
//! No list follows the marker, the cell has a second marker, a row is not a `[Text](#)` link, or two cards read the same.

use arcwright_lesson::links;
use rustc_hash::FxHashSet;

use super::prelude::*;

pub(super) fn check(context: &Context, findings: &mut Findings) {
    let mut previous_cell = None;
    for cards in context.cards() {
        let at = |offset| At::Offset(cards.cell, offset);
        if previous_cell.replace(cards.cell) == Some(cards.cell) {
            findings.warning(at(cards.marker.marker.start), "this is the cell's second list of action cards");
        }
        let Some(list) = cards.list else {
            findings.error(at(cards.marker.marker.start), "no list follows the action-cards marker");
            continue;
        };
        let mut seen = FxHashSet::default();
        for row in &list.rows {
            let first = cards.links.get(cards.links.partition_point(|link| link.range.start < row.range.start));
            let fault = match first.filter(|link| link.range.start < row.range.end) {
                None => "this card has no link".to_owned(),
                Some(link) if !link.is_smart() => format!("the card {} does not use `(#)`", quoted(&link.text)),
                Some(link) if !seen.insert(links::words(&link.text)) => {
                    format!("the card {} is there twice", quoted(&link.text))
                }
                Some(_) => continue,
            };
            findings.warning(at(row.range.start), fault);
        }
    }
}
