//! The prose has an em-dash, and the plan's style rules forbid them.
//!
//! It applies when a rule reads like "No em-dashes". A colon, a comma or parentheses usually serve.

use arcwright_lesson::regex;

use super::{Faults, Planned};

pub(super) fn check(planned: &Planned) -> Faults {
    if planned.style_rule(regex!(r"(?i)\b(?:no|never|avoid|not|don.t|without)\b[\w ]{0,12}\bem[- ]?dash")).is_none() {
        return Vec::new();
    }
    let message = "the plan rules out em-dashes; use a colon, a comma or parentheses";
    planned.mentions(regex!("—|&mdash;")).into_iter().map(|place| (place, message.into())).collect()
}
