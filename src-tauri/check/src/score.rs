//! Scores out of 100, for each category that applies and overall.

use arcwright_lesson::Profile;
use serde::Serialize;
use ts_rs::TS;

use crate::context::Context;
use crate::rules::Id;
use crate::{Finding, Severity};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, TS)]
#[serde(rename_all = "kebab-case")]
pub enum Category {
    Format,
    Links,
    Structure,
    Transitions,
    ActionCards,
    PartFlow,
    CellOrder,
    Readiness,
    Lesson,
    Scaffolds,
    Code,
}

impl Category {
    pub const ALL: [Self; 11] = [
        Self::Format,
        Self::Links,
        Self::Structure,
        Self::Transitions,
        Self::ActionCards,
        Self::PartFlow,
        Self::CellOrder,
        Self::Readiness,
        Self::Lesson,
        Self::Scaffolds,
        Self::Code,
    ];

    /// Its title, and its weight in the overall score.
    fn facts(self) -> (&'static str, f64) {
        match self {
            Self::Format => ("Format", 10.0),
            Self::Links => ("Links", 30.0),
            Self::Structure => ("Structure", 15.0),
            Self::Transitions => ("Transitions", 10.0),
            Self::ActionCards => ("Action cards", 10.0),
            Self::PartFlow => ("Part flow", 15.0),
            Self::CellOrder => ("Cell order", 10.0),
            Self::Readiness => ("Readiness", 10.0),
            Self::Lesson => ("Lesson", 25.0),
            Self::Scaffolds => ("Scaffolds", 10.0),
            Self::Code => ("Code", 30.0),
        }
    }

    pub fn title(self) -> &'static str {
        self.facts().0
    }

    fn applies(self, context: &Context) -> bool {
        let is_guide = context.profile == Profile::Guide;
        match self {
            Self::Format | Self::Readiness => true,
            Self::Links => !context.links.is_empty(),
            Self::Structure => is_guide,
            Self::Transitions | Self::CellOrder => is_guide && !context.parts.is_empty(),
            Self::ActionCards => is_guide && context.cards().next().is_some(),
            Self::PartFlow => context.lesson.numbering().series.iter().any(|series| series.members.len() > 1),
            Self::Lesson => context.profile == Profile::Lesson,
            Self::Scaffolds => {
                let found = context.lesson.scaffolds();
                found.failures.iter().any(|it| it.is_deliberate) || found.skeletons.iter().any(|it| it.table.is_some())
            }
            Self::Code => context.lesson.all_code().next().is_some(),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, TS)]
#[serde(rename_all = "kebab-case")]
pub enum Band {
    ProductionReady,
    MinorFixes,
    ModerateIssues,
    MajorRework,
}

impl Band {
    pub fn title(self) -> &'static str {
        match self {
            Self::ProductionReady => "Production ready",
            Self::MinorFixes => "Minor fixes needed",
            Self::ModerateIssues => "Moderate issues",
            Self::MajorRework => "Major rework required",
        }
    }
}

#[derive(Clone, Debug, Default)]
pub struct Score {
    pub overall: u8,
    pub categories: Vec<(Category, u8)>,
}

impl Score {
    /// A notebook with an error, or with one of our to-dos, is never production ready.
    const MOST_WITH_AN_ERROR: u8 = 89;

    pub(crate) fn of(context: &Context, findings: &[Finding]) -> Self {
        let mut categories = Vec::new();
        for category in Category::ALL {
            let own =
                || findings.iter().filter(|finding| finding.rule.category == category && finding.rule.costs_points());
            let errors = own().filter(|finding| finding.severity == Severity::Error).count();
            let warnings = own().filter(|finding| finding.severity == Severity::Warning).count();
            if errors + warnings > 0 || category.applies(context) {
                categories.push((category, points(errors, warnings)));
            }
        }
        let weights: f64 = categories.iter().map(|(category, _)| category.facts().1).sum();
        let weighted: f64 = categories.iter().map(|(category, score)| category.facts().1 * f64::from(*score)).sum();
        let mut overall = (weighted / weights) as u8;

        let has_error = findings.iter().any(|finding| finding.severity == Severity::Error);
        let has_to_do = findings.iter().any(|finding| finding.rule.id == Id::placeholder)
            && context.lesson.cells().iter().any(|cell| cell.source().contains(arcwright_lesson::marks::TO_DO));
        if has_error || has_to_do {
            overall = overall.min(Self::MOST_WITH_AN_ERROR);
        }
        // Sound categories do not make up for one that is in ruins.
        let weakest = categories.iter().map(|(_, score)| *score).min().unwrap_or(100);
        Self { overall: overall.min(weakest + 40), categories }
    }

    pub fn band(&self) -> Band {
        match self.overall {
            90.. => Band::ProductionReady,
            75.. => Band::MinorFixes,
            60.. => Band::ModerateIssues,
            _ => Band::MajorRework,
        }
    }
}

/// Warnings alone leave 75 to 99. One error leaves at most 74, and seven leave less than 50.
fn points(errors: usize, warnings: usize) -> u8 {
    let for_errors = if errors == 0 { 1.0 } else { 0.74 * 0.93_f64.powf(errors as f64 - 1.0) };
    (for_errors * (75.0 + 25.0 * 0.8_f64.powf(warnings as f64))).round() as u8
}
