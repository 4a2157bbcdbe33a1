//! The whole result as a page of text.

use std::fmt::Write;

use arcwright_lesson::links::Destination;
use arcwright_lesson::text::count;
use serde::Serialize;

use crate::context::Context;
use crate::{Band, Category, Checked, Finding, Severity};

/// What the notebook holds.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
pub struct Summary {
    pub cells: usize,
    pub smart_links: usize,
    pub broken_smart_links: usize,
    pub parts: usize,
    pub transitions: usize,
    pub action_card_lists: usize,
}

impl Summary {
    pub(crate) fn of(context: &Context) -> Self {
        let smart = || context.links.iter().filter(|(_, link, _)| link.is_smart());
        Self {
            cells: context.lesson.cells().len(),
            smart_links: smart().count(),
            broken_smart_links: smart().filter(|(.., to)| *to == Destination::Broken).count(),
            parts: context.parts.len(),
            transitions: context.parts.iter().filter(|part| part.part.has_transition).count(),
            action_card_lists: context.cards().count(),
        }
    }
}

impl Finding {
    /// "cell 14, line 3: ", or nothing for the notebook as a whole.
    pub fn place(&self) -> String {
        match (self.cell, self.line) {
            (Some(cell), Some(line)) => format!("cell {}, line {line}: ", cell + 1),
            (None, Some(line)) => format!("line {line}: "),
            (_, None) => String::new(),
        }
    }
}

pub fn report(name: &str, checked: &Checked) -> String {
    let Checked { profile, findings, score, summary } = checked;
    let mut page = format!("NOTEBOOK VALIDATION REPORT: {name}\n{}\n\nSUMMARY:\n", "=".repeat(64));
    let valid = summary.smart_links - summary.broken_smart_links;
    let rows = [
        ("Profile", profile.name().to_owned()),
        ("Total Cells", summary.cells.to_string()),
        ("Smart Links", format!("{} ({valid} valid, {} broken)", summary.smart_links, summary.broken_smart_links)),
        ("Parts", summary.parts.to_string()),
        ("Transitions", summary.transitions.to_string()),
        ("Overall Score", format!("{}/100 {}", score.overall, score.band().title().to_uppercase())),
    ];
    rows.iter().for_each(|(label, value)| _ = writeln!(page, "  {label}: {value}"));

    for category in Category::ALL {
        let own: Vec<&Finding> = findings.iter().filter(|finding| finding.rule.category == category).collect();
        // The findings of a plan or a course may be in a category that is not scored.
        let points = match score.categories.iter().find(|(scored, _)| *scored == category) {
            Some((_, points)) => format!("{points}/100"),
            None if own.is_empty() => continue,
            None => "not scored".to_owned(),
        };
        let verdict = match own.iter().map(|finding| finding.severity).min() {
            Some(Severity::Error) => "FAIL",
            Some(Severity::Warning) => "WARN",
            _ => "PASS",
        };
        let _ = writeln!(page, "\n{}: {verdict} ({points})", category.title().to_uppercase());
        for finding in own {
            let _ = writeln!(
                page,
                "  {}: {}{} [{}]",
                finding.severity.name(),
                finding.place(),
                finding.message,
                finding.rule.name()
            );
        }
    }

    let errors = findings.iter().filter(|finding| finding.severity == Severity::Error).count();
    let fixable = findings.iter().filter(|finding| finding.fix.as_ref().is_some_and(|fix| fix.is_safe)).count();
    let weakest = score.categories.iter().min_by_key(|(_, points)| *points).filter(|(_, points)| *points < 100);
    let advice = [
        (score.band() == Band::ProductionReady).then(|| "It is ready for readers.".to_owned()),
        (errors > 0).then(|| format!("Mend {} before readers see it.", count(errors, "error"))),
        (fixable > 0).then(|| format!("Fix All, or `arcwright check --fix`, mends {}.", count(fixable, "finding"))),
        weakest.map(|(category, _)| format!("The weakest category is {}.", category.title())),
    ];
    advice.into_iter().flatten().fold(page + "\nRECOMMENDATIONS:\n", |page, line| format!("{page}  - {line}\n"))
}
