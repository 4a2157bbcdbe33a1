//! Faults that only show when a course is read as a whole. Each rule is one file, and its comment is its page.

mod dead_lesson_link;
mod definitions;
mod drifted_definition;
pub(crate) mod folders;
mod missing_toolkit;
mod pasted_definition;
mod reading;
mod unexported_import;

use std::path::PathBuf;

use arcwright_check::rules::Rule;
use arcwright_check::{Category, Severity};
use arcwright_notebook::Notebook;

use self::reading::Reading;
use super::Course;
use crate::check::Neighbourhood;
use crate::export::Open;

#[derive(Clone)]
pub struct CourseFinding {
    /// A notebook, a `.py` file, or an arc's folder.
    pub path: PathBuf,
    /// An index.
    pub cell: Option<usize>,
    /// Within the cell or the `.py` file, counting from 1.
    pub line: Option<usize>,
    pub rule: &'static str,
    pub severity: Severity,
    pub message: String,
    /// Its title, and an edited clone of the lesson's notebook. It changes code, and so is never safe.
    pub fix: Option<(String, Notebook)>,
    /// The notebook's text, and the file's.
    pub difference: Option<(String, String)>,
}

impl CourseFinding {
    fn warning(rule: &'static str, path: impl Into<PathBuf>, message: String) -> Self {
        let (cell, line, fix, difference) = Default::default();
        Self { path: path.into(), cell, line, rule, severity: Severity::Warning, message, fix, difference }
    }

    fn at(self, cell: usize, line: usize) -> Self {
        Self { cell: Some(cell), line: Some(line), ..self }
    }
}

macro_rules! rules {
    ($($module:ident $category:ident),+) => {
        pub(crate) static RULES: &[Rule] =
            &[$(Rule::of_course($module::NAME, include_str!(concat!(stringify!($module), ".rs")), Category::$category)),+];
        const CHECKS: &[fn(&Reading) -> Vec<CourseFinding>] = &[$($module::check),+];
    };
}

rules!(missing_toolkit Code, unexported_import Code, pasted_definition Code, drifted_definition Code, dead_lesson_link Links);

/// Rule by rule, each in the order of the course, and without what is switched off. A lesson that cannot be read is
/// passed over, since its own check reports that.
pub fn find(course: &Course, open: Open) -> Vec<CourseFinding> {
    let reading = Reading::new(course, open);
    CHECKS.iter().flat_map(|check| check(&reading)).filter_map(|finding| as_configured(finding, &reading)).collect()
}

fn as_configured(finding: CourseFinding, reading: &Reading) -> Option<CourseFinding> {
    let lesson = reading.lessons().find(|it| it.path == finding.path);
    if lesson.is_some_and(|it| arcwright_check::is_ignored(&it.lesson, finding.rule, finding.cell)) {
        return None;
    }
    // An arc's folder has the settings of the files in it.
    let file = if finding.path.is_dir() { finding.path.join(crate::config::FILE_NAME) } else { finding.path.clone() };
    let neighbourhood = Neighbourhood::of(Some(&file)).unwrap_or_default();
    let severity = neighbourhood.severity(finding.rule, finding.severity)?;
    (!neighbourhood.excludes(&file).unwrap_or(false)).then_some(CourseFinding { severity, ..finding })
}
