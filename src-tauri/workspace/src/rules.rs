//! Every rule: those of a lesson, then those of a course and of its plan.

pub use arcwright_check::rules::Rule;
use arcwright_check::rules::{self as of_lesson, ALL};

use crate::course::findings::RULES;
use crate::planning::rules::RULES as OF_PLAN;

pub fn all() -> impl Iterator<Item = &'static Rule> {
    ALL.iter().chain(RULES).chain(OF_PLAN)
}

/// The rule of that name, or a message that offers the nearest.
pub fn named(name: &str) -> Result<&'static Rule, String> {
    of_lesson::named_among(all(), name)
}

/// The text of `docs/rules.md`.
pub fn manual() -> String {
    of_lesson::manual() + &of_lesson::chapter("Course", RULES) + &of_lesson::chapter("Plan", OF_PLAN)
}
