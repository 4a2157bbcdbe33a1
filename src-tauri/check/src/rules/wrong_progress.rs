//! A progress line does not match its part's place.
//!
//! In the third of eight parts it reads `**Progress: 3 of 8** 🔵🔵🔵⚪⚪⚪⚪⚪`. The dots may be left out.
//!
//! The fix corrects the numbers and the dots. It is not safe for a line that may count something else: one with no dots,
//! no action cards beside it, and a total that is not the number of parts. Only a guide is told of such a line.

use arcwright_lesson::guide;

use super::prelude::*;

pub(super) fn check(context: &Context, findings: &mut Findings) {
    let lesson = context.lesson;
    for (cell, line) in lesson.all_prose().filter_map(|(cell, prose)| Some((cell, prose.progress.as_ref()?))) {
        let offset = line.current_range.start;
        let Some((current, total)) =
            lesson.part_at(Place { cell, offset }).and_then(|part| guide::position(lesson, part))
        else {
            continue;
        };
        let edits = guide::progress_edits(line, (current, total));
        let is_about_parts =
            guide::counts_parts(lesson, cell, line) || lesson.prose(cell).is_some_and(|it| !it.action_cards.is_empty());
        if !edits.is_empty() && (is_about_parts || context.profile == Profile::Guide) {
            let shown = match (line.current, line.total) == (current, total) {
                true => format!("the dots show {} of {}", line.filled(), line.dots.len()),
                false => format!("the progress line says {} of {}", line.current, line.total),
            };
            findings
                .warning(At::Offset(cell, offset), format!("{shown}, but this part is {current} of {total}"))
                .fix_if(is_about_parts, "Correct the progress line", Change::Edit(cell, edits));
        }
    }
}
