//! A list of action cards has more than six links, which is more than a reader takes in at a glance.

use arcwright_lesson::guide;

use super::prelude::*;

pub(super) fn check(context: &Context, findings: &mut Findings) {
    for cards in context.cards().filter(|cards| cards.links.len() > *guide::CARDS.end()) {
        findings.warning(
            At::Offset(cards.cell, cards.marker.marker.start),
            format!("these action cards have {} links; they need 3 to 6", cards.links.len()),
        );
    }
}
