//! A name is used that no earlier cell defines.
//!
//! Run from the top, the lesson stops there with a `NameError`. The message says whether a later cell defines it, and
//! which. A function may use a name that is defined after it, so long as that comes before its first call. A use that may
//! never be reached is a warning. So is a name that the reader could have defined in an earlier blank, though no exercise
//! mentions it.
//!
//! These are not reported: a cell that is meant to fail or is skipped, a name that an earlier exercise with a blank
//! mentions, the names that Spark and Databricks supply, and any name after `import *`, `%run`, `%pylab` or `sympy.var`.

use arcwright_lesson::python::{self, Act, Name};
use arcwright_lesson::{Lesson, exercise, flow};
use rustc_hash::{FxHashMap, FxHashSet};

use super::prelude::*;

/// Each name is held against every cell, so only the first are reported.
const MOST_NAMES: usize = 100;

pub(super) fn check(context: &Context, findings: &mut Findings) {
    let lesson = context.lesson;
    let mut unbound: Vec<flow::Use> = Vec::new();
    flow::walk(lesson, 0..lesson.cells().len(), |found| {
        unbound.extend(
            (found.sees.is_none()
                && !found.is_after_unknown_names
                && is_suspect(found.name)
                && found.through.is_none_or(is_suspect))
            .then_some(found),
        );
    });
    let mut bound_in: FxHashMap<&str, Vec<usize>> = FxHashMap::default();
    for (cell, code) in lesson.all_code() {
        let bound = code
            .statements
            .iter()
            .flat_map(|it| &it.names)
            .filter(|name| name.act == Act::Bind)
            .map(|name| name.text.as_str());
        bound
            .chain(code.also_binds.iter().map(String::as_str))
            .for_each(|name| bound_in.entry(name).or_default().push(cell));
    }
    let imports = || lesson.all_code().flat_map(|(_, code)| &code.statements).flat_map(|it| &it.imports);
    let has_lazy_annotations = imports().any(|import| import.module == "__future__" && import.name() == "annotations");

    let mut reported = FxHashSet::default();
    for found in unbound.into_iter().filter(|it| !(has_lazy_annotations && it.name.act == Act::Annotate)) {
        let name = found.name.text.as_str();
        let cells = bound_in.get(name).map_or(&[][..], Vec::as_slice);
        // A function that is only handed around may be called after the name is defined.
        let is_in_doubt = found.through.is_some() && (cells.is_empty() || !found.is_certain);
        if is_in_doubt
            || reported.len() >= MOST_NAMES
            || reported.contains(name)
            || (cells.is_empty() && is_supplied_by_spark(lesson, name))
            || is_excused(lesson, found.cell, found.cell, name)
        {
            continue;
        }
        reported.insert(name);
        let used = found
            .through
            .map_or(format!("`{name}` is used here"), |it| format!("`{name}` is used here, through `{}`,", it.text));
        let message =
            match (cells.iter().rfind(|&&cell| cell < found.cell), cells.iter().find(|&&cell| cell >= found.cell)) {
                (Some(_), _) => format!("{used} but has been deleted"),
                (_, Some(&cell)) if cell == found.cell => format!("{used} but first defined further down in this cell"),
                (_, Some(&cell)) => format!("{used} but first defined in {}", lesson.describe(cell)),
                (None, None) => format!("{used} but never defined"),
            };
        let line = lesson.code(found.cell).map_or(1, |code| code.line(found.through.unwrap_or(found.name).range.start));
        let follows_a_blank = (0..=found.cell).any(|cell| is_open_blank(lesson, cell));
        findings.add(
            if found.is_certain && !follows_a_blank { Severity::Error } else { Severity::Warning },
            At::Line(found.cell, line),
            message,
        );
    }

    // In a function's body, a name that no cell at all defines.
    if lesson.all_code().any(|(_, code)| code.defines_unknown_names) {
        return;
    }
    for (cell, code) in lesson.all_code() {
        for name in
            code.statements.iter().flat_map(|it| &it.names).filter(|name| name.is_deferred && name.act == Act::Use)
        {
            let text = name.text.as_str();
            if reported.len() < MOST_NAMES
                && is_suspect(name)
                && !bound_in.contains_key(text)
                && !reported.contains(text)
                && !is_supplied_by_spark(lesson, text)
                && !is_excused(lesson, cell, usize::MAX, text)
            {
                reported.insert(text);
                findings.warning(
                    At::Line(cell, code.line(name.range.start)),
                    format!("`{text}` is used here but never defined"),
                );
            }
        }
    }
}

fn is_suspect(name: &Name) -> bool {
    !name.is_guarded && !python::is_builtin(&name.text) && !exercise::is_blank_name(&name.text)
}

fn is_supplied_by_spark(lesson: &Lesson, name: &str) -> bool {
    let is_on_spark = || {
        let metadata = lesson.notebook().metadata();
        metadata["application/vnd.databricks.v1+notebook"].is_object()
            || metadata["kernelspec"]["name"].as_str().is_some_and(|kernel| kernel.contains("spark"))
            || lesson.all_code().any(|(_, code)| code.text.contains("spark.") || code.text.contains("dbutils."))
    };
    ["spark", "dbutils", "sqlContext", "displayHTML"].contains(&name) || (name == "sc" && is_on_spark())
}

/// The reader may define anything in it.
fn is_open_blank(lesson: &Lesson, cell: usize) -> bool {
    lesson.code(cell).is_some_and(|code| code.definitions().next().is_none()) && lesson.role(cell).has_blank()
}

/// The cells under the same heading as a blank, and its tests.
fn cells_of_exercise(lesson: &Lesson, blank: usize) -> impl Iterator<Item = usize> {
    let has_heading = |&cell: &usize| lesson.prose(cell).is_some_and(|prose| !prose.headings.is_empty());
    let start = (0..blank).rfind(has_heading).unwrap_or(0);
    let end = (blank..lesson.cells().len()).find(has_heading).unwrap_or(lesson.cells().len());
    let next = (blank + 1..lesson.cells().len()).find_map(|cell| Some((cell, lesson.code(cell)?)));
    (start..end).chain(next.filter(|(_, code)| code.text.contains("assert")).map(|(cell, _)| cell))
}

/// The use in `cell` is meant to fail, or something in the cells through `last` may define the name unseen.
fn is_excused(lesson: &Lesson, cell: usize, last: usize, name: &str) -> bool {
    let own = &lesson.cells()[cell];
    let is_saved = own.stored_error().is_some_and(|(error, _)| error == "NameError");
    let is_named = |text: &str| text.split(|c: char| !c.is_alphanumeric() && c != '_').any(|word| word == name);
    let may_define = |(index, code): (usize, &python::Code)| {
        // The reader was told what to call it, in the blank or in the text above it.
        let is_asked_for = || {
            (index.saturating_sub(2)..=index).any(|it| {
                lesson.code(it).map_or(is_named(lesson.cells()[it].source()), |code| code.comments().any(is_named))
            })
        };
        let is_mentioned = || cells_of_exercise(lesson, index).any(|it| is_named(lesson.cells()[it].source()));
        let is_empty = code.statements.is_empty() && code.error.is_none();
        (code.error.is_some() && is_named(&code.text))
            || (is_open_blank(lesson, index) && is_mentioned())
            || ((is_empty || lesson.role(index).has_blank()) && is_asked_for())
    };
    is_saved
        || lesson.role(cell).may_raise()
        || lesson.role(cell).is_skipped()
        || lesson.all_code().take_while(|(index, _)| *index <= last).any(may_define)
}
