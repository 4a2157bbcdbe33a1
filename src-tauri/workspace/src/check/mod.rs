//! Checking lessons with their settings, their plan and their course. The window and the command both come here.

mod checker;
mod course_files;
mod paths;
mod settings;

pub use arcwright_check::{Checked, Finding, Rule, Severity, report, rules};
pub use arcwright_lesson::Profile;

pub use self::checker::{Checker, Scope, with_checker};
pub use self::paths::{CheckedFile, CheckedPaths, Fixing, Options, check_paths};
pub use self::settings::profile_of;
