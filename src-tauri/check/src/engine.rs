//! Running the rules. This is the only place that does, for the window and the command alike.

use std::collections::BTreeMap;
use std::path::Path;

use arcwright_course::Plan;
use arcwright_lesson::{Lesson, Profile, settings};
use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};

use crate::context::Context;
use crate::course::InCourse;
use crate::finding::Findings;
use crate::planned::Planned;
use crate::rule::Check;
use crate::rules::{self, Id};
use crate::{Category, CourseContext, Finding, Rule, Score, Severity, Summary};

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

/// By the rule's name.
pub type Levels = BTreeMap<String, Level>;

/// What a check needs besides the lesson.
#[derive(Clone, Copy)]
pub struct Inputs<'a> {
    pub profile: Profile,
    pub levels: &'a Levels,
    /// Whether a path, as the lesson writes it, names a file or a folder.
    pub exists: &'a dyn Fn(&str) -> bool,
    /// The lesson's absolute path, if it has been saved.
    pub path: Option<&'a Path>,
    /// The plan that it is under, or why that cannot be read.
    pub plan: Option<Result<&'a Plan, &'a str>>,
    pub course: Option<&'a CourseContext<'a>>,
}

impl<'a> Inputs<'a> {
    /// For a lesson with no plan and no course.
    pub fn alone(profile: Profile, levels: &'a Levels, exists: &'a dyn Fn(&str) -> bool) -> Self {
        Self { profile, levels, exists, path: None, plan: None, course: None }
    }
}

#[derive(Debug)]
pub struct Checked {
    pub profile: Profile,
    /// In the order of the lesson.
    pub findings: Vec<Finding>,
    pub score: Score,
    pub summary: Summary,
}

impl Checked {
    /// The result for a file that is no notebook.
    pub fn unreadable(why: String) -> Self {
        let finding = Finding::new(rules::get(Id::invalid_notebook), Severity::Error, why);
        Self {
            profile: Profile::General,
            findings: vec![finding],
            score: Score::default(),
            summary: Summary::default(),
        }
    }
}

/// Runs every rule that is about one lesson: by itself, against its plan, and within its course.
pub fn check(lesson: &Lesson, inputs: &Inputs) -> Checked {
    let context = Context::new(lesson, inputs);
    let planned = Planned::new(lesson, inputs);
    let in_course = InCourse::new(lesson, inputs);
    let mut all = Vec::new();
    for rule in rules::ALL.iter().filter(|rule| rule.profiles.contains(&inputs.profile)) {
        all.extend(run(rule, Some(lesson), inputs.levels, |findings| match (rule.check, &planned, &in_course) {
            (Check::Lesson(check), ..) => check(&context, findings),
            (Check::Plan(check), Some(planned), _) => check(planned, findings),
            (Check::InCourse(check), _, Some(in_course)) => check(in_course, findings),
            _ => {}
        }));
    }
    drop_what_follows_from_damage(&mut all);
    all.sort_by_key(|finding| (finding.cell, finding.line, finding.severity));
    Checked { profile: inputs.profile, score: Score::of(&context, &all), summary: Summary::of(&context), findings: all }
}

/// Runs the rules that are about a course's scripts and folders. Each finding names its file.
pub fn check_course(course: &CourseContext, levels: &Levels) -> Vec<Finding> {
    let mut all = Vec::new();
    for rule in rules::ALL {
        if let Check::Course(check) = rule.check {
            all.extend(run(rule, None, levels, |findings| check(course, findings)));
        }
    }
    all
}

/// What one rule finds, at the level that the course gives it, and without what the author has switched off.
fn run(
    rule: &'static Rule,
    lesson: Option<&Lesson>,
    levels: &Levels,
    check: impl FnOnce(&mut Findings),
) -> Vec<Finding> {
    let name = rule.name();
    let severity = match levels.get(&name) {
        Some(Level::Off) => return Vec::new(),
        Some(Level::Hint) => Some(Severity::Hint),
        Some(Level::Warning) => Some(Severity::Warning),
        Some(Level::Error) => Some(Severity::Error),
        None => None,
    };
    let mut findings = Findings::new(lesson, rule);
    check(&mut findings);
    let mut found = findings.into_inner();
    if let Some(lesson) = lesson {
        found.retain(|finding| !is_ignored(lesson, &name, finding.cell));
    }
    for finding in &mut found {
        finding.severity = severity.unwrap_or(finding.severity);
    }
    found
}

/// What is concluded from text whose lines are damaged is noise until they are mended.
fn drop_what_follows_from_damage(findings: &mut Vec<Finding>) {
    let damage =
        findings.iter().filter(|finding| matches!(finding.rule.id, Id::escaped_newlines | Id::missing_newlines));
    let damaged: FxHashSet<Option<usize>> = damage.map(|finding| finding.cell).collect();
    findings.retain(|finding| {
        matches!(finding.rule.category, Category::Format | Category::Code) || !damaged.contains(&finding.cell)
    });
}

/// Whether the notebook, or that cell of it, has the rule switched off.
fn is_ignored(lesson: &Lesson, rule: &str, cell: Option<usize>) -> bool {
    let is_tagged = |cell: usize| lesson.cells()[cell].tags().any(|tag| tag.strip_prefix(IGNORE_TAG) == Some(rule));
    settings::get(lesson.notebook(), "ignore")[rule] == true || cell.is_some_and(is_tagged)
}
