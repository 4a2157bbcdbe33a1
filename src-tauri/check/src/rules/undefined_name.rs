//! A name is used that no earlier cell defines.
//!
//! Run from the top, the lesson stops there with a `NameError`. The message says whether a later cell defines it, and
//! which. A function may use a name that is defined after it, so long as that comes before its first call. A use that may
//! never be reached is a warning. So is a name that the reader could have defined in an earlier blank, though no exercise
//! mentions it.
//!
//! These are not reported: a cell that is meant to fail or is skipped, a name that an earlier exercise with a blank
//! mentions, the names that Spark and Databricks supply, and any name after `import *`, `%run`, `%pylab` or `sympy.var`.

use arcwright_lesson::needs::{Timeline, Use};
use arcwright_lesson::python::{self, Act, Name};
use arcwright_lesson::{Lesson, exercise};
use rustc_hash::FxHashSet;

use super::prelude::*;

/// Each name is held against every cell, so only the first are reported.
const MOST_NAMES: usize = 100;

pub(super) fn check(context: &Context, findings: &mut Findings) {
    let lesson = context.lesson;
    let timeline = Timeline::of(lesson);
    let mut reported = FxHashSet::default();
    timeline.visit_uses(|found| {
        let name = found.name.text.as_str();
        if found.sees.is_none()
            && reported.len() < MOST_NAMES
            && !reported.contains(name)
            && is_fault(lesson, &timeline, &found)
        {
            reported.insert(name);
            report(lesson, &timeline, &found, findings);
        }
    });
    if !lesson.all_code().any(|(_, code)| code.defines_unknown_names) {
        check_function_bodies(lesson, &timeline, reported, findings);
    }
}

/// Whether a use that sees no binding is worth a finding.
fn is_fault(lesson: &Lesson, timeline: &Timeline, found: &Use) -> bool {
    let name = found.name.text.as_str();
    if found.is_after_unknown_names || !is_suspect(found.name) || !found.through.is_none_or(is_suspect) {
        return false;
    }
    if found.name.act == Act::Annotate && timeline.has_lazy_annotations(0) {
        return false;
    }
    let is_never_bound = timeline.cells_that_bind(name).next().is_none();
    // A function that is only handed around may be called after the name is defined.
    let is_in_doubt = found.through.is_some() && (is_never_bound || !found.is_certain);
    if is_in_doubt || (is_never_bound && is_supplied_by_spark(lesson, name)) {
        return false;
    }
    !is_excused(lesson, found.cell, found.cell, name)
}

fn report(lesson: &Lesson, timeline: &Timeline, found: &Use, findings: &mut Findings) {
    let name = found.name.text.as_str();
    let used = match found.through {
        Some(function) => format!("`{name}` is used here, through `{}`,", function.text),
        None => format!("`{name}` is used here"),
    };
    let message = match timeline.cells_that_bind(name).next() {
        Some(first) if first < found.cell => format!("{used} but has been deleted"),
        Some(first) if first == found.cell => format!("{used} but first defined further down in this cell"),
        Some(first) => format!("{used} but first defined in {}", lesson.describe(first)),
        None => format!("{used} but never defined"),
    };
    let follows_a_blank = (0..=found.cell).any(|cell| is_open_blank(lesson, cell));
    let severity = if found.is_certain && !follows_a_blank { Severity::Error } else { Severity::Warning };
    findings.add(severity, place_of(lesson, found.cell, found.through.unwrap_or(found.name)), message);
}

/// Reports the names in the bodies of functions that no cell at all defines.
fn check_function_bodies<'a>(
    lesson: &Lesson,
    timeline: &Timeline<'a>,
    mut reported: FxHashSet<&'a str>,
    findings: &mut Findings,
) {
    for step in timeline.steps() {
        for name in step.names.iter().filter(|name| name.is_deferred && name.act == Act::Use) {
            let text = name.text.as_str();
            if reported.len() < MOST_NAMES
                && timeline.cells_that_bind(text).next().is_none()
                && is_suspect(name)
                && !reported.contains(text)
                && !is_supplied_by_spark(lesson, text)
                && !is_excused(lesson, step.cell, usize::MAX, text)
            {
                reported.insert(text);
                findings.warning(place_of(lesson, step.cell, name), format!("`{text}` is used here but never defined"));
            }
        }
    }
}

fn place_of(lesson: &Lesson, cell: usize, name: &Name) -> At {
    At::Line(cell, lesson.code(cell).map_or(1, |code| code.line(name.range.start)))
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
