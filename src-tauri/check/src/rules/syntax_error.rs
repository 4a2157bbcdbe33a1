//! A Python cell has a syntax error.
//!
//! Either it does not parse, or Python refuses it, as it does a `return` outside a function or a repeated parameter.
//!
//! Magics, shell commands and top-level `await` are understood. These are not reported: a cell that is marked as raising
//! or as skipped, one with a syntax error in its saved output, an exercise with blanks for the reader, and a notebook
//! written for Python 2.

use arcwright_lesson::exercise;
use arcwright_lesson::python::Lack;

use super::prelude::*;

pub(super) fn check(context: &Context, findings: &mut Findings) {
    let lesson = context.lesson;
    let metadata = lesson.notebook().metadata();
    let is_python_2 = match metadata["language_info"]["version"].as_str() {
        Some(version) => version.starts_with("2."),
        None => metadata["kernelspec"]["name"] == "python2" || lesson.notebook().was_format_3(),
    };
    for (index, code) in lesson.all_code().filter(|_| !is_python_2) {
        let (Some(error), cell) = (code.error.as_ref().or(code.compile_error.as_ref()), &lesson.cells()[index]) else {
            continue;
        };
        let is_saved = cell
            .stored_error()
            .is_some_and(|(name, _)| ["SyntaxError", "IndentationError", "TabError"].contains(&name.as_str()));
        let offset = error.offset.min(code.text.trim_end().len());
        let line = &code.text[text::line_at(&code.text, offset)];
        let has_comments_for_a_body =
            error.lack == Some(Lack::Body) && regex!(r"(?m):[ \t]*(?:#.*)?\n\s*\n?[ \t]+#").is_match(&code.text);
        // A plain "TODO" explains something that is left out, or stands in its place. It explains no other mistake.
        let is_left_out = error.lack.is_some() || line.contains("...");
        let is_blank = code.comments().any(exercise::asks_for_code)
            || (is_left_out && code.comments().any(exercise::asks_the_reader))
            || line.split('#').next().is_some_and(exercise::asks_the_reader)
            || has_comments_for_a_body
            || regex!(r"____|\?\?\?|<(?i:fill|your)[^>]*>").is_match(&code.text);
        if !is_saved && !is_blank && !lesson.role(index).may_raise() && !lesson.role(index).is_skipped() {
            findings.error(At::Line(index, code.line(offset)), &error.message);
        }
    }
}
