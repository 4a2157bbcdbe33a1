//! A cell has the two characters `\n` where it should have line breaks.
//!
//! A script that escaped its text twice leaves a whole cell on one line: `import os\nprint(os.sep)`. A `\n` in a string, a
//! code span or a formula, or at the start of `\nabla`, is what the author meant, and is left alone.
//!
//! The fix breaks the lines. It is safe unless the cell is valid Python as it stands.

use arcwright_lesson::markdown::Prose;
use arcwright_lesson::python::Code;
use arcwright_notebook::CellKind;
use std::ops::Range;

use super::prelude::*;

pub(super) fn check(context: &Context, findings: &mut Findings) {
    for (index, cell) in context.lesson.cells().iter().enumerate().filter(|(_, cell)| cell.source().contains(ESCAPE)) {
        let source = cell.source();
        let (escapes, is_safe) = match (context.lesson.prose(index), context.lesson.code(index)) {
            (Some(prose), _) => (in_prose(source, prose), true),
            (_, Some(code)) => (in_python(source, code), code.error.is_some()),
            _ if cell.kind() == CellKind::Code && !context.lesson.language().is_python() => {
                (in_other_code(source), true)
            }
            _ => continue,
        };
        if let Some(&first) = escapes.first() {
            findings.error(At::Offset(index, first), r"`\n` is written out where the line should break").fix_if(
                is_safe,
                "Break the lines",
                Change::Lines(index, broken(source, &escapes)),
            );
        }
    }
}

const ESCAPE: &str = r"\n";

fn broken(source: &str, escapes: &[usize]) -> String {
    // Where the line does break after the escape, one break is enough.
    let edit = |&at: &usize| TextEdit::new(at..at + 2, if source[at + 2..].starts_with('\n') { "" } else { "\n" });
    text::apply(source, escapes.iter().map(edit).collect())
}

/// The escapes outside string literals. One in a comment counts only `in_comments`.
fn outside_strings(source: &str, range: Range<usize>, comment: &str, in_comments: bool) -> Vec<usize> {
    let (bytes, mut at, mut found) = (&source.as_bytes()[..range.end], range.start, Vec::new());
    let (mut quote, mut is_comment): (Option<&[u8]>, bool) = (None, false);
    while let Some(rest) = bytes.get(at..).filter(|rest| !rest.is_empty()) {
        let opening = [&b"\"\"\""[..], b"\'\'\'", b"\"", b"'", b"`"].into_iter().find(|it| rest.starts_with(it));
        let mut length = if rest[0] == b'\\' { 2 } else { 1 };
        match quote {
            Some(closing) if rest.starts_with(closing) => (quote, length) = (None, closing.len()),
            Some(_) => {}
            None if rest.starts_with(ESCAPE.as_bytes()) && (in_comments || !is_comment) => {
                found.push(at);
                is_comment = false;
            }
            None if is_comment => is_comment = rest[0] != b'\n',
            None if opening.is_some() => (quote, length) = (opening, opening.map_or(1, <[u8]>::len)),
            None => is_comment = rest.starts_with(comment.as_bytes()),
        }
        at += length;
    }
    found
}

/// It is damage if breaking the lines makes code of what was not.
fn in_python(source: &str, code: &Code) -> Vec<usize> {
    let is_one_line = !source.trim_end().contains('\n');
    let is_swallowed =
        is_one_line && (source.starts_with(['%', '!']) || code.comments().any(|comment| comment.contains(ESCAPE)));
    if code.error.is_none() && !is_swallowed {
        return Vec::new();
    }
    let mends = |escapes: &Vec<usize>| {
        let mended = Code::read(&broken(source, escapes)).filter(|mended| mended.error.is_none());
        let does_something = |mended: Code| {
            mended.statements.iter().any(|it| it.binds().next().is_some() || it.names.iter().any(|name| name.is_called))
        };
        !escapes.is_empty() && mended.is_some_and(|mended| code.error.is_some() || does_something(mended))
    };
    [is_one_line, true]
        .into_iter()
        .map(|in_comments| outside_strings(source, 0..source.len(), "#", in_comments))
        .find(mends)
        .unwrap_or_default()
}

/// With no parser to ask, it takes a cell of one line with an escape where a statement ends.
fn in_other_code(source: &str) -> Vec<usize> {
    let escapes = outside_strings(source, 0..source.len(), "//", true);
    let is_damaged =
        !source.trim_end().contains('\n') && escapes.iter().any(|&at| source[..at].ends_with([';', '{', '}']));
    let is_in_pattern = |&at: &usize| {
        source[..at].ends_with('/')
            || source[at + 2..].starts_with(['/', ']', '+', '|']) && !source[at + 2..].starts_with("//")
    };
    escapes.into_iter().filter(|at| is_damaged && !is_in_pattern(at)).collect()
}

/// A line is damaged if an escape in it is followed by another, or by the start of a block, or ends a heading.
fn in_prose(source: &str, prose: &Prose) -> Vec<usize> {
    let is_tex = |at: usize| {
        regex!(r"\A\\n(?:abla|eq?|eg|u|i|ot|otin|ew[a-z]+|onumber|o[a-z]*size|oindent|leq|geq|mid)\b")
            .is_match(&source[at..])
    };
    let mut all = Vec::new();
    for (start, line) in text::lines(source) {
        let in_line = line.match_indices(ESCAPE).map(|(at, _)| start + at);
        let is_plain = |&at: &usize| {
            !prose.verbatim.iter().any(|it| it.contains(&at)) && !is_tex(at) && !source[..at].ends_with('\\')
        };
        let escapes: Vec<usize> = in_line.filter(is_plain).collect();
        let is_telling = |&at: &usize| {
            let is_attached = source[..at]
                .ends_with(|c: char| !c.is_whitespace() && !"\"'(".contains(c) && !source[..at].ends_with(ESCAPE));
            let ends_heading = line.starts_with('#')
                && !source.trim_end().contains('\n')
                && !source[at + 2..].starts_with(char::is_lowercase);
            is_attached
                && (ends_heading || regex!(r"\A(?:\\n|#+ |[-*>] |[0-9]+\. |\||```)").is_match(&source[at + 2..]))
        };
        if escapes.iter().any(is_telling) {
            // On one line, a fenced block reads as a code span.
            let fences = prose.verbatim.iter().filter(|it| {
                it.start >= start && it.end <= start + line.len() && source[it.start..].starts_with("```")
            });
            all.extend(fences.flat_map(|fence| outside_strings(source, fence.start + 3..fence.end - 3, "#", true)));
            all.extend(escapes);
        }
    }
    all.sort_unstable();
    all
}
