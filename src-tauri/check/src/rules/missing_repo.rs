//! The guide links to `.md` files, and its metadata names no `repo`.
//!
//! The viewer turns such links into addresses in that repository. Set it under File ▸ Lesson Details.

use arcwright_lesson::metadata;

use super::prelude::*;

pub(super) fn check(context: &Context, findings: &mut Findings) {
    let mut to_markdown =
        context.links.iter().filter(|(_, link, _)| link.local_path().is_some_and(|path| path.ends_with(".md")));
    if let Some((cell, link, _)) =
        to_markdown.next().filter(|_| metadata::get(context.lesson.notebook(), "repo").is_empty())
    {
        let message = format!(
            "the metadata has no `repo`, which {} to `.md` files would need",
            count(1 + to_markdown.count(), "link")
        );
        findings.warning(At::Offset(*cell, link.range.start), message);
    }
}
