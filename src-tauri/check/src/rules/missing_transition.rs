//! A part after the first starts without a transition cell.
//!
//! A transition has the part's heading, a progress line, a reading time, a few words on what comes, and action cards. It is
//! a warning where other parts have one, and otherwise a hint.
//!
//! The fix writes one from the part's own headings. It is safe where other parts have one, and there are three headings.

use arcwright_lesson::guide;

use super::prelude::*;

pub(super) fn check(context: &Context, findings: &mut Findings) {
    let is_custom = context.parts.iter().any(|part| part.part.has_transition);
    for part in context.parts.iter().skip(1).filter(|part| {
        !part.part.has_transition && super::misplaced_transition::late_transition(context, part).is_none()
    }) {
        let is_complete = guide::topics(context.lesson, part.index).len() >= *guide::CARDS.start();
        findings
            .add(
                if is_custom { Severity::Warning } else { Severity::Hint },
                At::Section(part.index),
                format!("{} has no transition cell", part.name),
            )
            .fix_if(
                is_custom && is_complete,
                "Write its transition",
                Change::Insert(part.section.start, guide::transition(context.lesson, part.index)),
            );
    }
}
