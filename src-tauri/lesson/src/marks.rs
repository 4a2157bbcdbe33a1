//! The marks by which an author gives a heading or a cell a role.

use arcwright_notebook::Cell;

use crate::markdown::Heading;
use crate::{Lesson, Place};

pub const RAISES_TAG: &str = "raises-exception";
/// The cell runs, and gives a wrong result by design.
pub const WRONG_TAG: &str = "wrong-result";
pub const SKIP_TAG: &str = "skip-execution";
pub const EXPORT_TAG: &str = "export";
/// Marks a place that awaits the author, in prose or in a comment. A plain "TODO" is often meant for the reader.
pub const TO_DO: &str = "TODO(author)";
pub const OPTIONAL_START: &str = "[OPTIONAL DEPTH]";
pub const OPTIONAL_END: &str = "[END OPTIONAL DEPTH]";

pub fn starts_optional(heading: &Heading) -> bool {
    heading.text.contains('[') && heading.text.to_uppercase().contains(OPTIONAL_START)
}

pub fn ends_optional(heading: &Heading) -> bool {
    heading.text.contains('[') && heading.text.to_uppercase().contains(OPTIONAL_END)
}

pub fn is_optional(lesson: &Lesson, cell: usize) -> bool {
    let inner = lesson.section_at(Place::before(cell));
    inner.is_some_and(|inner| lesson.lineage(inner).any(|section| lesson.sections()[section].is_optional))
}

/// A heading that winds the lesson up, and so belongs to no part.
pub fn is_closing(heading: &Heading) -> bool {
    const OPENINGS: [&str; 22] = [
        "summary",
        "conclusion",
        "recap",
        "wrap up",
        "wrapping up",
        "outro",
        "resources",
        "references",
        "bibliography",
        "further reading",
        "next steps",
        "your next steps",
        "whats next",
        "key takeaways",
        "takeaways",
        "exercises",
        "acknowledg",
        "appendix",
        "end of",
        "final thoughts",
        "congratulations",
        "learn more",
    ];
    OPENINGS.iter().any(|opening| heading.keys.words.starts_with(opening))
}

/// The cell is tagged to fail, or an error is saved in its output.
pub fn is_meant_to_fail(cell: &Cell) -> bool {
    cell.has_tag(RAISES_TAG) || cell.has_tag(WRONG_TAG) || cell.stored_error().is_some()
}

/// The comment lines that a cell starts with, without their `#`.
fn leading_comments(source: &str) -> impl Iterator<Item = &str> {
    let lines = source.lines().map(str::trim).filter(|line| !line.is_empty() && !line.starts_with("%%"));
    lines.map_while(|line| line.strip_prefix('#')).map(str::trim_start)
}

/// The words of each `#|` directive.
fn directives(source: &str) -> impl Iterator<Item = std::str::SplitWhitespace<'_>> {
    leading_comments(source).filter_map(|comment| comment.strip_prefix('|')).map(str::split_whitespace)
}

/// Quarto's `#| eval: false`.
fn has_option(cell: &Cell, key: &str, value: &str) -> bool {
    let mut options = leading_comments(cell.source()).filter_map(|it| it.strip_prefix('|')?.split_once(':'));
    options.any(|(own_key, own)| own_key.trim() == key && own.trim().eq_ignore_ascii_case(value))
}

/// The cell is not run with the others: it has the tag, or `#| eval: false`.
pub fn is_skipped(cell: &Cell) -> bool {
    cell.has_tag(SKIP_TAG) || has_option(cell, "eval", "false")
}

/// An error in the cell does not stop the lesson: it has the tag, or `#| error: true`.
pub fn may_raise(cell: &Cell) -> bool {
    cell.has_tag(RAISES_TAG) || has_option(cell, "error", "true")
}

/// The whole cell is marked for the toolkit: `#| export`, a `#@save` line, or the tag.
pub fn is_exported(cell: &Cell) -> bool {
    cell.has_tag(EXPORT_TAG)
        || directives(cell.source()).any(|mut words| matches!(words.next(), Some("export" | "exports" | "exporti")))
        || leading_comments(cell.source()).any(|comment| comment.trim_end() == "@save")
}

/// A comment that marks the statement it is on or above.
pub fn is_save_comment(comment: &str) -> bool {
    comment.trim_start_matches('#').trim() == "@save"
}

/// The module that `#| default_exp` names.
pub fn default_module(lesson: &Lesson) -> Option<&str> {
    lesson.all_code().find_map(|(cell, _)| {
        let mut all = directives(lesson.cells()[cell].source());
        all.find_map(|mut words| {
            words.next().filter(|word| word.trim_end_matches(':') == "default_exp").and(words.next())
        })
    })
}

/// The cell's id, or below format 4.5 the one in its metadata.
pub fn id(cell: &Cell) -> Option<std::borrow::Cow<'_, str>> {
    cell.id().or_else(|| cell.colab_id().map(Into::into))
}
