//! The validator: every rule, of a lesson, of its plan and of its course, with one kind of finding and one score.
//!
//! Each rule is one file under `rules/`, and that file's comment is its page in the manual.

mod context;
mod course;
mod engine;
mod finding;
mod fix;
mod planned;
mod report;
mod rule;
pub mod rules;
mod score;

pub use course::{CourseContext, CourseFiles, ScriptFile, ScriptOrigin, Toolkit};
pub use engine::{Checked, IGNORE_TAG, Inputs, Level, Levels, check, check_course};
pub use finding::{Difference, Finding, Severity};
pub use fix::{Fix, fix_all};
pub use report::{Summary, report};
pub use rule::{Reads, Rule};
pub use score::{Band, Category, Score};
