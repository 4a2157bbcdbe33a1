//! A guide of three or more parts has no contents.
//!
//! The fix inserts a list of the parts before the first of them.

use arcwright_lesson::guide;

use super::prelude::*;

pub(super) fn check(context: &Context, findings: &mut Findings) {
    let [first, _, _, ..] = context.parts.as_slice() else { return };
    let lesson = context.lesson;
    let leads_to_parts = |cell: usize| {
        let own = context
            .links
            .iter()
            .filter(|(from, ..)| *from == cell)
            .filter_map(|(.., to)| lesson.part_at(Place::before(to.cell()?)));
        own.collect::<rustc_hash::FxHashSet<_>>().len() * 2 >= context.parts.len()
    };
    let is_titled = |cell: usize| {
        lesson.prose(cell).is_some_and(|prose| prose.headings.iter().any(|it| it.keys.words.ends_with("contents")))
    };
    let has_contents =
        |cell: usize| context.contents.iter().any(|it| it.cell == cell) || leads_to_parts(cell) || is_titled(cell);
    if !(0..=first.section.cell).any(has_contents)
        && let Some(contents) = guide::contents(lesson, context.profile)
    {
        findings
            .warning(At::Section(first.index), "no contents come before the first part")
            .suggest("Insert the contents", Change::Insert(first.section.start, contents));
    }
}
