//! The text of a smart link, such as "click here" or "next", names no heading in particular.
//!
//! A smart link finds its heading by its text, so such a link lands on any heading that happens to hold the word.
//!
//! The fix writes out the heading that it leads to now, or else the next one.

use arcwright_lesson::links;

use super::prelude::*;

pub(super) fn check(context: &Context, findings: &mut Findings) {
    let lesson = context.lesson;
    for (cell, link, to) in context.links.iter().filter(|(_, link, _)| link.is_smart()) {
        if !GENERIC.contains(&links::words(&link.text).as_str()) || lesson.targets().exactly(&link.text).is_some() {
            continue;
        }
        let finding = findings.warning(
            At::Offset(*cell, link.range.start),
            format!("{} does not say where the link leads", quoted(&link.text)),
        );
        if let Some(target) =
            to.target().or_else(|| lesson.targets().headings().iter().copied().find(|it| it.cell > *cell))
        {
            let title = &lesson.heading(target.cell, target.id.nth).text;
            finding.suggest(
                format!("Link to {}", quoted(title)),
                Change::replace(*cell, link.text_range.clone(), text::escape_markdown(title)),
            );
        }
    }
}

const GENERIC: [&str; 14] = [
    "here",
    "click here",
    "this",
    "this link",
    "link",
    "more",
    "read more",
    "learn more",
    "next",
    "back",
    "continue",
    "go",
    "see below",
    "next section",
];
