//! The Problems pane: findings, and their fixes.

use arcwright_check::{Band, Finding, IGNORE_TAG, Severity};
use arcwright_lesson::text::count;
use arcwright_lesson::{Lesson, Profile, settings};
use arcwright_notebook::{CellKey, Notebook};
use arcwright_workspace::check::Neighbourhood;
use arcwright_workspace::{Error, Result, rules};
use serde::{Deserialize, Serialize};
use ts_rs::TS;

use super::actions::Aftermath;
use super::running::ShownVerdict;
use super::{Editor, Notice, utf16_length};
use crate::Difference;

/// More than anyone works through; the rest come into view as these are mended.
const LISTED: usize = 500;

#[derive(Debug, Serialize, TS)]
#[serde(rename_all = "camelCase")]
pub struct Problems {
    pub profile: Profile,
    /// The author chose the profile, in this notebook.
    pub is_chosen: bool,
    pub score: u8,
    pub band: Band,
    pub verdict: &'static str,
    pub categories: Vec<(&'static str, u8)>,
    /// The gravest first.
    pub problems: Vec<Problem>,
    pub unlisted: usize,
    pub safe_fixes: usize,
    /// The rules that are switched off in this notebook.
    pub ignored: Vec<String>,
    /// Of the last Verify, if there was one.
    pub verdicts: Option<Vec<ShownVerdict>>,
}

#[derive(Debug, Serialize, TS)]
pub struct Problem {
    pub id: ProblemId,
    pub severity: Severity,
    /// Where its line is in the cell.
    pub range: Option<(usize, usize)>,
    /// The title of its fix.
    pub fix: Option<String>,
}

/// Finds a problem again in a lesson that may have changed since it was listed.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, TS)]
pub struct ProblemId {
    pub rule: String,
    pub cell: Option<CellKey>,
    pub line: Option<usize>,
    pub message: String,
}

#[derive(Debug, Deserialize, TS)]
#[serde(rename_all = "camelCase")]
pub enum FixChoice {
    One(ProblemId),
    AllSafe,
}

impl ProblemId {
    fn of(lesson: &Lesson, finding: &Finding) -> Self {
        let cell = finding.cell.map(|cell| lesson.cells()[cell].key());
        Self { rule: finding.rule.name(), cell, line: finding.line, message: finding.message.clone() }
    }
}

impl Problem {
    fn of(lesson: &Lesson, finding: &Finding) -> Self {
        let range = finding.cell.zip(finding.line).and_then(|(cell, line)| {
            let source = lesson.cells()[cell].source();
            let (start, text) = arcwright_lesson::text::lines(source).nth(line - 1)?;
            let from = utf16_length(&source[..start + text.len() - text.trim_start().len()]);
            Some((from, from + utf16_length(text.trim())))
        });
        let fix = finding.fix.as_ref().map(|fix| fix.title.clone());
        Self { id: ProblemId::of(lesson, finding), severity: finding.severity, range, fix }
    }
}

impl Editor {
    pub(super) fn neighbourhood(&self) -> Result<Neighbourhood> {
        Neighbourhood::of(self.document()?.path())
    }

    /// Returns the work rather than doing it, so that typing need not wait for it.
    pub fn problems(&self) -> Result<impl FnOnce() -> Problems + use<>> {
        let (lesson, neighbourhood) = (self.document()?.lesson().clone(), self.neighbourhood()?);
        let verdicts = self.runner.board().verdicts.clone();
        Ok(move || {
            let mut checked = neighbourhood.check(&lesson, None);
            checked.findings.sort_by_key(|finding| finding.severity);
            let ignored =
                settings::get(lesson.notebook(), "ignore").as_object().into_iter().flat_map(|rules| rules.keys());
            Problems {
                profile: checked.profile,
                is_chosen: Profile::chosen(&lesson).is_some(),
                score: checked.score.overall,
                band: checked.score.band(),
                verdict: checked.score.band().title(),
                categories: checked
                    .score
                    .categories
                    .iter()
                    .map(|(category, score)| (category.title(), *score))
                    .collect(),
                problems: checked.findings.iter().take(LISTED).map(|finding| Problem::of(&lesson, finding)).collect(),
                unlisted: checked.findings.len().saturating_sub(LISTED),
                safe_fixes: checked.findings.iter().filter(|it| it.fix.as_ref().is_some_and(|fix| fix.is_safe)).count(),
                ignored: ignored.cloned().collect(),
                verdicts: verdicts.map(|verdicts| ShownVerdict::all(&lesson, &verdicts)),
            }
        })
    }

    pub fn report(&self) -> Result<String> {
        let document = self.document()?;
        Ok(arcwright_check::report(&document.name(), &self.neighbourhood()?.check(document.lesson(), None)))
    }

    /// A rule's page, as HTML.
    pub fn explain(rule: &str) -> Result<String> {
        Ok(arcwright_render::prose(&rules::named(rule).map_err(Error::Refused)?.page()))
    }

    /// The notebook with the fix, and what to call that.
    fn fixed(&self, choice: &FixChoice) -> Result<(Notebook, String)> {
        let (lesson, neighbourhood) = (self.document()?.lesson(), self.neighbourhood()?);
        let FixChoice::One(id) = choice else {
            let (mended, fixes) = neighbourhood.fix_all(lesson, None, false);
            return Ok((mended.notebook().clone(), format!("Fixed {}", count(fixes, "problem"))));
        };
        let findings = neighbourhood.check(lesson, None).findings;
        let fix = findings.into_iter().find(|finding| ProblemId::of(lesson, finding) == *id).and_then(|it| it.fix);
        let fix = fix.ok_or_else(|| Error::refused("that problem is no longer there"))?;
        Ok((fix.apply(lesson), format!("Fixed: {}", id.message)))
    }

    pub fn preview_fix(&self, choice: &FixChoice) -> Result<Difference> {
        Ok(Difference::between(self.document()?.lesson().notebook(), &self.fixed(choice)?.0))
    }

    pub(super) fn fix(&mut self, choice: &FixChoice) -> Result<Aftermath> {
        let (notebook, title) = self.fixed(choice)?;
        self.document_mut()?.commit(if matches!(choice, FixChoice::AllSafe) { "Fix All" } else { "Fix" }, &notebook);
        Ok(Notice::undoable(title).into())
    }

    pub(super) fn ignore(&mut self, rule: &str, cell: Option<CellKey>) -> Result<Aftermath> {
        match cell {
            Some(cell) => self.change_each("Ignore", &[cell], |cell| cell.with_tag(&format!("{IGNORE_TAG}{rule}"))),
            None => self.try_change("Ignore", |draft| Ok(settings::set(draft, &["ignore", rule], Some(&true.into()))?)),
        }
    }

    pub(super) fn set_profile(&mut self, profile: Option<Profile>) -> Result<Aftermath> {
        let name = profile.map(|profile| profile.name().into());
        self.try_change("Profile", |draft| Ok(settings::set(draft, &["profile"], name.as_ref())?))
    }
}
