//! The lines of a cell are stored without their line ends, so they run together.
//!
//! Jupyter joins the pieces of `source` as they are: `["import os", "print(os.sep)"]` is `import osprint(os.sep)`.
//!
//! The fix ends each line. It is safe unless the cell is valid Python as it stands.

use arcwright_lesson::python::Code;

use super::prelude::*;

pub(super) fn check(context: &Context, findings: &mut Findings) {
    for (index, cell) in context.lesson.cells().iter().enumerate() {
        let Some(pieces) = cell.unended_pieces() else { continue };
        let (last, others) = (&pieces[pieces.len() - 1], &pieces[..pieces.len() - 1]);
        // Python also cuts lines at a form feed and the like.
        let is_ended = |piece: &String| {
            piece.ends_with(['\n', '\r', '\u{b}', '\u{c}', '\u{1c}', '\u{85}', '\u{2028}', '\u{2029}'])
        };
        let mended =
            others.iter().map(|it| if is_ended(it) { it.clone() } else { format!("{it}\n") }).collect::<String>()
                + last;
        // Text that was cut between words was meant to be joined.
        let were_lines = !others.iter().any(is_ended) && !others.iter().all(|piece| piece.ends_with(' '));
        let parses = || Code::read(&mended).is_none_or(|code| code.error.is_none());
        let (is_damaged, is_safe) = match context.lesson.code(index) {
            Some(code) if code.error.is_some() => (were_lines || parses(), true),
            Some(_) => (were_lines && parses(), false),
            None => (were_lines, true),
        };
        if is_damaged && mended.trim() != cell.source().trim() {
            findings
                .error(
                    At::Cell(index),
                    format!("its {} have no line ends, and run together", count(pieces.len(), "line")),
                )
                .fix_if(is_safe, "End each line", Change::Lines(index, mended));
        }
    }
}
