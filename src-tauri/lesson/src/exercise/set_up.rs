//! Tells the set-up in a stub's cell, which has to run, from the reader's part, for which the solution stands in.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::{Stub, is_blank_name, marks_a_blank, stub};
use crate::python::{Act, Code, Statement, StatementKind};
use crate::text::{self, TextEdit};
use crate::{Lesson, regex};

/// What is to run of the stub in `cell`, before a solution in a later cell.
pub(super) fn of(lesson: &Lesson, cell: usize, code: &Code, solution: &Code) -> String {
    if code.error.is_some() {
        let above = code.comments_in(0..code.text.len()).find(|it| marks_a_blank(&code.text[it.clone()]));
        return above.map(|marker| code.text[..marker.start].to_owned()).unwrap_or_default();
    }
    let [own, solution] = [code, solution].map(|it| it.statements.iter().collect::<Vec<_>>());
    match without_the_readers_part(lesson, cell, code, &own, &solution) {
        edits if edits.is_empty() => lesson.cells()[cell].source().to_owned(),
        edits => text::apply(&code.text, edits),
    }
}

/// Takes out those of `own` that are the reader's or build on them, unless nothing else defines a name that is needed.
pub(super) fn without_the_readers_part(
    lesson: &Lesson,
    cell: usize,
    code: &Code,
    own: &[&Statement],
    solution: &[&Statement],
) -> Vec<TextEdit> {
    let (mut answered, mut needed) = (FxHashSet::default(), FxHashSet::default());
    for name in solution.iter().flat_map(|it| &it.names) {
        let text = name.text.as_str();
        match name.act {
            Act::Bind if !name.is_deferred => _ = answered.insert(text),
            Act::Use | Act::Annotate if !answered.contains(text) => _ = needed.insert(text),
            _ => {}
        }
    }
    let statements = |cells: Range<usize>| cells.filter_map(|it| lesson.code(it)).flat_map(|it| &it.statements);
    needed.extend(statements(cell + 1..lesson.cells().len()).flat_map(uses).filter(|name| !answered.contains(name)));
    // The solution of `data = …` starts from the `data` of an earlier cell.
    for name in statements(0..cell).flat_map(Statement::binds).filter(|name| answered.contains(name)) {
        needed.remove(name);
    }

    let (blanks, mut unfinished, mut readers) = (blanks(code), FxHashSet::default(), Vec::new());
    for &statement in own {
        let Range { start, end } = statement.range;
        let is_readers = blanks.iter().any(|blank| blank.start <= end && start < blank.end)
            || stub(code, statement) == Some(Stub::Exercise)
            || is_unwritten(code, statement)
            || uses(statement).any(|name| unfinished.contains(name));
        let is_given = statement.kind == StatementKind::Import
            || (statement.definition.is_some() && !statement.binds().any(|name| answered.contains(name)));
        if is_readers && !is_given {
            unfinished.extend(statement.binds());
        }
        readers.push(is_readers && !is_given);
    }

    let mut edits = Vec::new();
    for (&statement, is_readers) in own.iter().zip(readers).rev() {
        let is_needed = statement.binds().any(|name| needed.contains(name))
            && !is_unwritten(code, statement)
            && !(statement.kind == StatementKind::Compound && is_placeholder(code, statement));
        if is_readers && !is_needed {
            edits.push(TextEdit::new(statement.range.clone(), "pass"));
        } else {
            needed.extend(uses(statement));
        }
    }
    edits.reverse();
    edits
}

fn uses(statement: &Statement) -> impl Iterator<Item = &str> {
    statement.names.iter().filter(|name| matches!(name.act, Act::Use | Act::Annotate)).map(|name| name.text.as_str())
}

/// A marker in a statement, or beside it, means that statement. One on a line of its own means all up to an end marker.
fn blanks(code: &Code) -> Vec<Range<usize>> {
    let comments = || code.comments_in(0..code.text.len());
    let is_end = |comment: &Range<usize>| {
        let closes = regex!(r"(?i-u)\bend (?:of )?(?:your|code)|\b(?:code|answer|solution) (?:ends|above)\b");
        closes.is_match(&code.text[comment.clone()])
    };
    let markers = comments().filter(|it| marks_a_blank(&code.text[it.clone()]) && !is_end(it));
    let reach = |marker: Range<usize>| {
        let line = text::line_at(&code.text, marker.start).start;
        let above = code.statements.iter().rfind(|it| it.range.start < marker.start);
        match above.filter(|it| line < marker.start || marker.start < it.range.end) {
            Some(statement) => statement.range.clone(),
            None => {
                let end = comments().find(|it| it.start > marker.start && is_end(it));
                marker.start..end.map_or(code.text.len(), |end| end.start)
            }
        }
    };
    markers.map(reach).collect()
}

/// It cannot run as it stands.
fn is_unwritten(code: &Code, statement: &Statement) -> bool {
    code.text[statement.range.clone()].starts_with("raise NotImplemented")
        || (statement.definition.is_none() && statement.names.iter().any(|it| is_blank_name(&it.text)))
}

/// It has a `pass`, a `...` or a `None` where the work belongs.
pub(super) fn is_placeholder(code: &Code, statement: &Statement) -> bool {
    regex!(r"(?m)(?:(?:^|:)[ \t]*(?:pass|\.\.\.|raise NotImplemented.*)|=[ \t]*(?:\.\.\.|None))[ \t\r]*(?:#.*)?$")
        .is_match(&code.text[statement.range.clone()])
}
