//! The guide's metadata is incomplete or ill-formed.
//!
//! Its header shows `title`, `description`, `author`, `version` and a date (`creation-date` or `date`). Dates are written
//! `2026-01-31`. Edit them under File ▸ Lesson Details.

use arcwright_lesson::metadata;

use super::prelude::*;

pub(super) fn check(context: &Context, findings: &mut Findings) {
    let get = |key: &str| metadata::get(context.lesson.notebook(), key);
    let lacking = ["title", "description", "author", "version", "creation-date"]
        .into_iter()
        .filter(|key| get(key).trim().is_empty());
    let lacking: Vec<String> = lacking.map(|key| format!("`{key}`")).collect();
    if !lacking.is_empty() {
        findings.warning(At::Notebook, format!("the metadata has no {}", lacking.join(", ")));
    }
    let date = regex!(r"^[0-9]{4}-(?:0[1-9]|1[0-2])-(?:0[1-9]|[12][0-9]|3[01])(?:$|T)");
    for key in
        ["creation-date", "last-modified"].into_iter().filter(|key| !get(key).is_empty() && !date.is_match(&get(key)))
    {
        findings.warning(At::Notebook, format!("the `{key}` {} is not written YYYY-MM-DD", quoted(&get(key))));
    }
}
