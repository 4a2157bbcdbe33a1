//! Tells the set-up in a stub's cell, which has to run, from the reader's part, for which the solution stands in.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Stub, is_blank_name, marks_a_blank, stub};
use crate::needs::{Point, Step, Timeline, Verdict};
use crate::python::{Act, Code, Statement, StatementKind};
use crate::text::{self, TextEdit};
use crate::{Lesson, regex};

/// What all the exercises of a lesson need to know of its names.
pub(super) struct SetUpFinder<'a> {
    lesson: &'a Lesson,
    pub timeline: Timeline<'a>,
    /// The last cell that uses each name.
    last_uses: FxHashMap<&'a str, usize>,
}

/// What a solution does with the lesson's names.
#[derive(Default)]
struct SolutionNames<'a> {
    bound: FxHashSet<&'a str>,
    /// What it uses without having bound it.
    taken: FxHashSet<&'a str>,
}

/// The statements of a stub's cell that are the reader's, or build on them.
#[derive(Default)]
struct ReadersPart<'a> {
    /// For each statement, whether it is one of them.
    has: Vec<bool>,
    bound: FxHashSet<&'a str>,
    changed: FxHashSet<&'a str>,
}

impl<'a> SetUpFinder<'a> {
    pub fn new(lesson: &'a Lesson) -> Self {
        let timeline = Timeline::of(lesson);
        let mut last_uses = FxHashMap::default();
        for step in timeline.steps() {
            last_uses.extend(step.uses().map(|name| (name, step.cell)));
        }
        Self { lesson, timeline, last_uses }
    }

    /// What is to run of the stub in `cell`, before a solution in a later cell.
    pub fn set_up(&self, cell: usize, code: &Code, solution_cell: usize) -> String {
        if code.error.is_some() {
            let marker =
                code.comments_in(0..code.text.len()).find(|comment| marks_a_blank(&code.text[comment.clone()]));
            return marker.map(|marker| code.text[..marker.start].to_owned()).unwrap_or_default();
        }
        let own: Vec<&Statement> = code.statements.iter().collect();
        let solution = &self.timeline.steps()[self.timeline.steps_of_cell(solution_cell)];
        let edits = self.without_the_readers_part(cell, code, &own, solution);
        if edits.is_empty() { self.lesson.cells()[cell].source().to_owned() } else { text::apply(&code.text, edits) }
    }

    /// Takes out those of `own` that are the reader's or build on them, unless they make a value that is needed.
    pub fn without_the_readers_part(
        &self,
        cell: usize,
        code: &Code,
        own: &[&Statement],
        solution: &[Step],
    ) -> Vec<TextEdit> {
        let names = SolutionNames::of(solution);
        let readers_part = self.readers_part(cell, code, own, &names);
        let mut needed_here = FxHashSet::default();
        let mut edits = Vec::new();
        for (nth, &statement) in own.iter().enumerate().rev() {
            let step = Step::of_statement(cell, code, statement);
            let is_needed = |name: &str| needed_here.contains(name) || self.is_needed_after(cell, name, &names);
            let is_kept = if !readers_part.has[nth] {
                true
            } else if is_unwritten(code, statement) {
                false
            } else if statement.binds().any(is_needed) {
                statement.kind != StatementKind::Compound || !is_placeholder(code, statement)
            } else if is_placeholder(code, statement) || step.uses().any(|name| names.bound.contains(name)) {
                false
            } else {
                // A value that comes from this part is taken whole, unless it is the solution's job to fill it.
                self.judge(&step).known_changes().any(|name| {
                    readers_part.bound.contains(name) && is_needed(name) && !self.may_change(solution, name)
                })
            };
            if is_kept {
                needed_here.extend(step.uses());
            } else {
                edits.push(TextEdit::new(statement.range.clone(), "pass"));
            }
        }
        edits.reverse();
        edits
    }

    fn readers_part<'c>(
        &'c self,
        cell: usize,
        code: &'c Code,
        own: &[&'c Statement],
        solution: &SolutionNames,
    ) -> ReadersPart<'c> {
        let blanks = blanks(code);
        let mut part = ReadersPart::default();
        for &statement in own {
            let step = Step::of_statement(cell, code, statement);
            let is_given = statement.kind == StatementKind::Import
                || (statement.definition.is_some() && !statement.binds().any(|name| solution.bound.contains(name)));
            let is_readers = !is_given && (is_left_open(code, statement, &blanks) || self.builds_on(&step, &part));
            if is_readers {
                part.bound.extend(statement.binds());
                if statement.definition.is_none() {
                    part.changed.extend(self.judge(&step).known_changes());
                }
            }
            part.has.push(is_readers);
        }
        part
    }

    fn builds_on(&self, step: &Step, part: &ReadersPart) -> bool {
        if step.uses().any(|name| part.bound.contains(name)) {
            return true;
        }
        // A further change may be one that the solution counts on, while a mere look would see the value unchanged.
        step.uses().any(|name| part.changed.contains(name)) && self.judge(step).changes.is_empty()
    }

    /// Whether the solution or a later cell takes the name's value from `cell`.
    fn is_needed_after(&self, cell: usize, name: &str, solution: &SolutionNames) -> bool {
        if !solution.bound.contains(name) {
            return solution.taken.contains(name) || self.last_uses.get(name).is_some_and(|&last| last > cell);
        }
        // The solution of `data = …` starts from the `data` of an earlier cell, if there is one.
        let start = Point { lesson: 0, before: self.timeline.steps_of_cell(cell).start };
        solution.taken.contains(name) && self.timeline.last_binder(name, start).is_none()
    }

    fn may_change(&self, steps: &[Step], name: &str) -> bool {
        steps.iter().any(|step| self.judge(step).changes.iter().any(|change| change.name == name))
    }

    /// A commented-out solution is no step of the lesson, so each statement is judged as of the end of its cell.
    fn judge<'c>(&'c self, step: &Step<'c>) -> Verdict<'c> {
        self.timeline.judge(step, Point { lesson: 0, before: self.timeline.steps_of_cell(step.cell).end })
    }
}

impl<'a> SolutionNames<'a> {
    fn of(solution: &[Step<'a>]) -> Self {
        let mut names = Self::default();
        for name in solution.iter().flat_map(|step| step.names) {
            let text = name.text.as_str();
            if name.act == Act::Bind && !name.is_deferred {
                names.bound.insert(text);
            } else if matches!(name.act, Act::Use | Act::Annotate) && !names.bound.contains(text) {
                names.taken.insert(text);
            }
        }
        names
    }
}

fn is_left_open(code: &Code, statement: &Statement, blanks: &[Range<usize>]) -> bool {
    blanks.iter().any(|blank| blank.start <= statement.range.end && statement.range.start < blank.end)
        || stub(code, statement) == Some(Stub::Exercise)
        || is_unwritten(code, statement)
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
