use std::path::{Path, PathBuf};

use arcwright_lesson::scaffolds::FaultKind;
use arcwright_lesson::{Lesson, Profile, text};
use serde::Serialize;
use ts_rs::TS;

use crate::Rule;
use crate::context::Context;
use crate::fix::{Change, Fix};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, TS)]
#[serde(rename_all = "lowercase")]
pub enum Severity {
    /// The reader will meet something broken.
    Error,
    Warning,
    /// It costs no points.
    Hint,
}

impl Severity {
    pub fn name(self) -> &'static str {
        match self {
            Self::Error => "error",
            Self::Warning => "warning",
            Self::Hint => "hint",
        }
    }
}

#[derive(Clone, Debug)]
pub struct Finding {
    pub rule: &'static Rule,
    pub severity: Severity,
    /// The script or folder that it is about. `None` for the lesson that was checked.
    pub file: Option<PathBuf>,
    /// An index; `None` for the notebook as a whole.
    pub cell: Option<usize>,
    /// Within the cell or the script, counting from 1.
    pub line: Option<usize>,
    pub message: String,
    pub fix: Option<Fix>,
    pub difference: Option<Box<Difference>>,
}

/// Two texts that should be the same.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Difference {
    pub notebook: String,
    pub file: String,
}

impl Finding {
    pub(crate) fn new(rule: &'static Rule, severity: Severity, message: String) -> Self {
        Self { rule, severity, file: None, cell: None, line: None, message, fix: None, difference: None }
    }

    /// Offers a fix that Fix All may apply: there is one right result, and nothing of the author's is lost.
    pub(crate) fn fix(&mut self, title: impl Into<String>, change: Change) {
        self.fix_if(true, title, change);
    }

    /// Offers a fix that is a guess, or changes what the cell means.
    pub(crate) fn suggest(&mut self, title: impl Into<String>, change: Change) {
        self.fix_if(false, title, change);
    }

    pub(crate) fn fix_if(&mut self, is_safe: bool, title: impl Into<String>, change: Change) {
        self.fix = Some(Fix { title: title.into(), is_safe, change });
    }
}

#[derive(Clone, Copy)]
pub(crate) enum At {
    Notebook,
    Cell(usize),
    /// A cell, and an offset in its source.
    Offset(usize, usize),
    Line(usize, usize),
    /// The heading of a section.
    Section(usize),
}

/// What one rule finds.
pub(crate) struct Findings<'a> {
    /// `None` for a rule that is about a course's other files.
    lesson: Option<&'a Lesson>,
    rule: &'static Rule,
    found: Vec<Finding>,
}

impl<'a> Findings<'a> {
    pub fn new(lesson: Option<&'a Lesson>, rule: &'static Rule) -> Self {
        Self { lesson, rule, found: Vec::new() }
    }

    pub fn into_inner(self) -> Vec<Finding> {
        self.found
    }

    pub fn add(&mut self, severity: Severity, at: At, message: impl Into<String>) -> &mut Finding {
        let mut finding = Finding::new(self.rule, severity, message.into());
        if let Some((cell, line)) = self.cell_and_line(at) {
            finding.cell = Some(cell);
            finding.line = Some(line);
        }
        self.found.push_mut(finding)
    }

    fn cell_and_line(&self, at: At) -> Option<(usize, usize)> {
        let lesson = self.lesson?;
        let (cell, offset) = match at {
            At::Notebook => return None,
            At::Cell(cell) => return Some((cell, 1)),
            At::Line(cell, line) => return Some((cell, line)),
            At::Offset(cell, offset) => (cell, offset),
            At::Section(section) => (lesson.sections()[section].cell, lesson.heading_of(section).range.start),
        };
        Some((cell, text::line_number(lesson.cells()[cell].source(), offset)))
    }

    /// A warning about a script or a folder.
    pub fn warning_in(&mut self, file: &Path, message: String) -> &mut Finding {
        self.found.push_mut(Finding { file: Some(file.into()), ..Finding::new(self.rule, Severity::Warning, message) })
    }

    /// Outside the lesson profile, only of scaffolds that say that they are ones.
    pub fn scaffold_faults(&mut self, context: &Context, kind: FaultKind, severity: Severity) {
        let faults = context.lesson.scaffolds().faults.iter().filter(|fault| fault.kind == kind);
        for fault in faults.filter(|fault| fault.is_deliberate || context.profile == Profile::Lesson) {
            self.add(severity, At::Cell(fault.cell), &fault.message);
        }
    }

    pub fn error(&mut self, at: At, message: impl Into<String>) -> &mut Finding {
        self.add(Severity::Error, at, message)
    }

    pub fn warning(&mut self, at: At, message: impl Into<String>) -> &mut Finding {
        self.add(Severity::Warning, at, message)
    }

    pub fn hint(&mut self, at: At, message: impl Into<String>) -> &mut Finding {
        self.add(Severity::Hint, at, message)
    }
}
