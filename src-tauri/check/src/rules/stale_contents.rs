//! A list of contents is out of step with the sections.
//!
//! Its rows are in another order than the lesson, or it lists most of a numbered series and lacks some of it. This applies
//! to a list under a title such as "Contents", and to any list of the parts that stands before them.
//!
//! The fixes sort the rows, and add the missing ones.

use super::prelude::*;

pub(super) fn check(context: &Context, findings: &mut Findings) {
    let lesson = context.lesson;
    for contents in &context.contents {
        let lists_parts = context.parts.first().is_some_and(|first| contents.cell < first.section.cell)
            && contents.sections.iter().flatten().all(|&section| lesson.sections()[section].part.is_some());
        let Some(list) = contents.list(lesson).filter(|_| contents.is_titled || lists_parts) else { continue };
        let at = At::Offset(contents.cell, list.range.start);
        if !contents.is_in_order() {
            let edits = contents.sort(lesson, context.source(contents.cell), list, |section| section);
            findings
                .warning(at, "the contents are in another order than the sections")
                .fix("Sort the rows", Change::Edit(contents.cell, edits));
            continue;
        }
        // A row that stands for nothing may be the missing one, under an old name.
        let is_all_known = list
            .rows
            .iter()
            .zip(&contents.sections)
            .all(|(row, section)| section.is_some() || row.depth > list.rows[0].depth);
        for section in contents.missing(lesson) {
            let finding = findings.warning(at, format!("the contents lack {}", context.title(section)));
            if let Some(edit) = contents.add_row(lesson, section) {
                finding.fix_if(is_all_known, "Add its row", Change::Edit(contents.cell, vec![edit]));
            }
        }
    }
}
