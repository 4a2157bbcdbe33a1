//! The prose has an em-dash, and the plan's style rules forbid them.
//!
//! It applies when a rule reads like "No em-dashes". A colon, a comma or parentheses usually serve.

use super::prelude::*;

pub(super) fn check(planned: &Planned, findings: &mut Findings) {
    if planned.style_rule(regex!(r"(?i)\b(?:no|never|avoid|not|don.t|without)\b[\w ]{0,12}\bem[- ]?dash")).is_none() {
        return;
    }
    for Place { cell, offset } in planned.mentions(regex!("—|&mdash;")) {
        findings.warning(At::Offset(cell, offset), "the plan rules out em-dashes; use a colon, a comma or parentheses");
    }
}
