//! The validator. Each rule is one file under `rules/`, and that file's comment is its page in the manual.

mod context;
mod finding;
mod fix;
mod report;
pub mod rules;
mod score;

use std::collections::BTreeMap;

use arcwright_lesson::{Lesson, Profile, settings};
use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};

pub use finding::{Finding, Severity};
pub use fix::{Fix, fix_all};
pub use report::{Summary, report};
pub use score::{Band, Category, Score};

use crate::context::Context;
use crate::finding::Findings;

/// A cell with this tag and a rule's name after it gets no findings of that rule.
pub const IGNORE_TAG: &str = "ignore:";

/// What the course's configuration makes of a rule.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Level {
    Off,
    Hint,
    Warning,
    Error,
}

impl Level {
    /// `None` if it is off.
    pub fn severity(self) -> Option<Severity> {
        match self {
            Self::Off => None,
            Self::Hint => Some(Severity::Hint),
            Self::Warning => Some(Severity::Warning),
            Self::Error => Some(Severity::Error),
        }
    }
}

/// What a check needs from outside the lesson.
pub struct Surroundings<'a> {
    pub profile: Profile,
    pub levels: &'a BTreeMap<String, Level>,
    /// Whether a path, as the lesson writes it, names a file or a folder.
    pub exists: &'a dyn Fn(&str) -> bool,
}

#[derive(Debug)]
pub struct Checked {
    pub profile: Profile,
    /// In the order of the lesson.
    pub findings: Vec<Finding>,
    pub score: Score,
    pub summary: Summary,
}

pub fn check(lesson: &Lesson, surroundings: &Surroundings) -> Checked {
    let context = Context::new(lesson, surroundings);
    let mut all = Vec::new();
    for rule in rules::ALL.iter().filter(|rule| rule.profiles.contains(&context.profile)) {
        let name = rule.name();
        let severity = match surroundings.levels.get(&name) {
            Some(Level::Off) => continue,
            level => level.and_then(|level| level.severity()),
        };
        let mut findings = Findings::new(lesson, rule);
        (rule.check)(&context, &mut findings);
        let wanted = findings.into_inner().into_iter().filter(|finding| !is_ignored(lesson, &name, finding.cell));
        all.extend(wanted.map(|finding| Finding { severity: severity.unwrap_or(finding.severity), ..finding }));
    }
    // What is concluded from text whose lines are damaged is noise until they are mended.
    let is_damage = |finding: &&Finding| finding.rule.name().ends_with("-newlines");
    let damaged: FxHashSet<Option<usize>> = all.iter().filter(is_damage).map(|finding| finding.cell).collect();
    all.retain(|finding| {
        matches!(finding.rule.category, Category::Format | Category::Code) || !damaged.contains(&finding.cell)
    });
    all.sort_by_key(|finding| (finding.cell, finding.line, finding.severity));
    Checked {
        profile: context.profile,
        score: Score::of(&context, &all),
        summary: Summary::of(&context),
        findings: all,
    }
}

/// Whether the notebook, or that cell of it, has the rule switched off.
pub fn is_ignored(lesson: &Lesson, rule: &str, cell: Option<usize>) -> bool {
    let is_tagged = |cell: usize| lesson.cells()[cell].tags().any(|tag| tag.strip_prefix(IGNORE_TAG) == Some(rule));
    settings::get(lesson.notebook(), "ignore")[rule] == true || cell.is_some_and(is_tagged)
}
