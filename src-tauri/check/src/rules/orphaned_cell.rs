//! Content stands after a part's completion cell and before the next part, and so belongs to neither.
//!
//! The fix moves it before the completion cell.

use arcwright_lesson::restructure::Move;

use super::prelude::*;

pub(super) fn check(context: &Context, findings: &mut Findings) {
    let lesson = context.lesson;
    for (part, _) in
        context.gaps_between_parts().filter(|(part, _)| !super::misplaced_completion::is_early(context, part))
    {
        let cells = part.section.end.cell..super::misplaced_completion::end_of_content(context, part).cell;
        let is_content = |&cell: &usize| {
            context.source(cell).contains(char::is_alphanumeric)
                && lesson.prose(cell).is_none_or(|it| it.completion.is_none())
        };
        if let Some(first) = cells.clone().find(is_content) {
            findings
                .warning(
                    At::Cell(first),
                    format!("this comes after {} is completed, and belongs to no part", part.name),
                )
                .suggest(
                    format!("Move it into {}", part.name),
                    Change::Move(Move::cells(cells.clone(), Place::before(cells.start - 1))),
                );
        }
    }
}
