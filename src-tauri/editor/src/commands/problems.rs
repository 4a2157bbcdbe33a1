//! The Problems pane: findings, their fixes, and the verdicts of Verify.

use arcwright_check::{Band, Checked, Finding, Severity};
use arcwright_kernel::verify::{self, CellVerdict, Verdict};
use arcwright_lesson::text::{self, count};
use arcwright_lesson::{Lesson, Profile, settings};
use arcwright_notebook::CellKey;
use arcwright_workspace::check::{profile_of, rules};
use arcwright_workspace::{Error, Result};
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};
use ts_rs::TS;

use crate::jobs::{Edit, Job};
use crate::snapshot::Snapshot;
use crate::update::Notice;
use crate::{Backend, Difference, utf16};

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

#[derive(Clone, Debug, Deserialize, TS)]
#[serde(rename_all = "camelCase")]
pub enum FixChoice {
    One(ProblemId),
    AllSafe,
}

#[derive(Debug, Serialize, TS)]
#[serde(rename_all = "camelCase")]
pub struct ShownVerdict {
    pub cell: CellKey,
    pub verdict: Verdict,
    pub message: String,
    /// `None` if all is well.
    pub severity: Option<Severity>,
    /// This cell, or one that runs before it, has changed since.
    pub is_stale: bool,
}

pub(super) fn check(snapshot: &Snapshot) -> Result<Checked> {
    snapshot.with_own_checker(|checker| checker.check(snapshot.file(), &snapshot.lesson, None))
}

/// The house style that the lesson is checked against.
pub(super) fn profile(snapshot: &Snapshot) -> Result<Profile> {
    profile_of(&snapshot.lesson, snapshot.file())
}

pub fn problems(backend: &Backend) -> Result<Problems> {
    let snapshot = backend.snapshot()?;
    let lesson = &snapshot.lesson;
    let Checked { profile, mut findings, score, .. } = check(&snapshot)?;
    findings.sort_by_key(|finding| finding.severity);
    let fixes = findings.iter().filter_map(|finding| finding.fix.as_ref());
    let ignored = settings::get(lesson.notebook(), "ignore").as_object();
    Ok(Problems {
        profile,
        is_chosen: Profile::chosen(lesson).is_some(),
        score: score.overall,
        band: score.band(),
        verdict: score.band().title(),
        categories: score.categories.iter().map(|(category, points)| (category.title(), *points)).collect(),
        problems: findings.iter().take(LISTED).map(|finding| Problem::of(lesson, finding)).collect(),
        unlisted: findings.len().saturating_sub(LISTED),
        safe_fixes: fixes.filter(|fix| fix.is_safe).count(),
        ignored: ignored.map_or(Vec::new(), |rules| rules.keys().cloned().collect()),
        verdicts: snapshot.verdicts.as_ref().map(|verdicts| shown_verdicts(lesson, verdicts)),
    })
}

pub fn report(backend: &Backend) -> Result<String> {
    let snapshot = backend.snapshot()?;
    let name = arcwright_workspace::files::name_of(&snapshot.path);
    Ok(arcwright_check::report(&name, &check(&snapshot)?))
}

/// A rule's page, as HTML.
pub fn explain(_: &Backend, rule: String) -> Result<String> {
    Ok(arcwright_render::prose(&rules::named(&rule).map_err(Error::Refused)?.page()))
}

pub fn preview_fix(backend: &Backend, choice: FixChoice) -> Result<Difference> {
    let snapshot = backend.snapshot()?;
    Ok(Difference::between(snapshot.lesson.notebook(), &with_fix(&snapshot, &choice)?.notebook))
}

pub(super) fn fix(snapshot: Snapshot, choice: FixChoice) -> Job {
    Job::edit("Fixing…", snapshot, move |snapshot| with_fix(snapshot, &choice))
}

fn with_fix(snapshot: &Snapshot, choice: &FixChoice) -> Result<Edit> {
    let lesson = &snapshot.lesson;
    let FixChoice::One(id) = choice else {
        let (mended, fixes) =
            snapshot.with_own_checker(|checker| checker.fix_all(snapshot.file(), lesson, None, false))?;
        let notice = Notice::undoable(format!("Fixed {}", count(fixes, "problem")));
        return Ok(Edit { label: "Fix All", notebook: mended.notebook().clone(), feedback: notice.into() });
    };
    for finding in check(snapshot)?.findings {
        if ProblemId::of(lesson, &finding) == *id
            && let Some(fix) = finding.fix
        {
            let notice = Notice::undoable(format!("Fixed: {}", id.message));
            return Ok(Edit { label: "Fix", notebook: fix.apply(lesson), feedback: notice.into() });
        }
    }
    Err(Error::refused("that problem is no longer there"))
}

impl ProblemId {
    fn of(lesson: &Lesson, finding: &Finding) -> Self {
        let cell = finding.cell.map(|index| lesson.cells()[index].key());
        Self { rule: finding.rule.name(), cell, line: finding.line, message: finding.message.clone() }
    }
}

impl Problem {
    fn of(lesson: &Lesson, finding: &Finding) -> Self {
        Self {
            id: ProblemId::of(lesson, finding),
            severity: finding.severity,
            range: range_of_line(lesson, finding),
            fix: finding.fix.as_ref().map(|fix| fix.title.clone()),
        }
    }
}

/// In UTF-16 units, and without the line's indent.
fn range_of_line(lesson: &Lesson, finding: &Finding) -> Option<(usize, usize)> {
    let source = lesson.cells()[finding.cell?].source();
    let (start, line) = text::lines(source).nth(finding.line? - 1)?;
    let indent = line.len() - line.trim_start().len();
    let from = utf16::length(&source[..start + indent]);
    Some((from, from + utf16::length(line.trim())))
}

/// One for each cell that would run now. A cell that is new since has not been run.
fn shown_verdicts(lesson: &Lesson, verdicts: &[CellVerdict]) -> Vec<ShownVerdict> {
    let histories = verify::histories(lesson);
    let by_key: FxHashMap<CellKey, &CellVerdict> = verdicts.iter().map(|verdict| (verdict.key, verdict)).collect();
    let mut shown = Vec::new();
    for (_, cell) in verify::runnable(lesson) {
        let cell = cell.key();
        shown.push(match by_key.get(&cell) {
            Some(found) => ShownVerdict {
                cell,
                verdict: found.verdict,
                message: found.message.clone(),
                severity: severity_of(found.verdict),
                is_stale: found.history != histories[&cell],
            },
            None => {
                ShownVerdict { cell, verdict: Verdict::NotRun, message: String::new(), severity: None, is_stale: true }
            }
        });
    }
    shown
}

fn severity_of(verdict: Verdict) -> Option<Severity> {
    if verdict.is_failure() && verdict != Verdict::NotRun {
        return Some(Severity::Error);
    }
    verdict.is_warning().then_some(Severity::Warning)
}
