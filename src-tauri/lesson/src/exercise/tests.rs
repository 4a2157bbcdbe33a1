//! Finds where, in a solution's cell, the answer ends and its tests begin.

use crate::python::{Code, Statement, StatementKind};
use crate::roles::{comment, indent, starts_solution};
use crate::{regex, text};

/// `# Test`, `# --- Check your work ---`. Not `# Test statistic` or `# Check for zero`, which belong to the answer.
pub(crate) fn is_heading(line: &str) -> bool {
    let heading = regex!(
        r"(?i)^\W*(?:(?:quick|visible|unit) )?(?:tests?|checks?|verify)(?: it| cases?| \d+| (?:your|the) (?:work|code|answer|solution|function|implementation))?\W*$"
    );
    indent(line).is_empty() && comment(line).is_some_and(|text| heading.is_match(text))
}

/// The code starts with an assertion.
pub fn is_assertion(code: &str) -> bool {
    regex!(r"^\s*(?:assert\b|[\w.]*\bassert_?\w*\(|test_eq\(|stopifnot\(|@(?:test|assert)\b)").is_match(code)
}

pub fn has_assertion(code: &str) -> bool {
    code.lines().any(is_assertion)
}

/// The statement defines anew what the stub defines.
pub(crate) fn answers(statement: &Statement, stub: &Code) -> bool {
    if !matches!(statement.kind, StatementKind::Definition | StatementKind::Assignment) {
        return false;
    }
    for name in statement.binds() {
        let mut others = stub.statements.iter().filter(|other| other.fingerprint != statement.fingerprint);
        if others.any(|other| other.binds().any(|own| own == name)) || stub.also_binds.iter().any(|own| own == name) {
            return true;
        }
    }
    false
}

/// Where a heading starts the tests: after `floor`, after some solution, and with no second solution below.
pub fn heading_in(solution: &str, floor: usize) -> Option<usize> {
    let mut heading = None;
    let mut follows_some_solution = false;
    for (start, line) in text::lines(solution) {
        if starts_solution(line) {
            heading = None;
            follows_some_solution = false;
        } else if !line.trim().is_empty() {
            if heading.is_none() && follows_some_solution && start >= floor && is_heading(line) {
                heading = Some(start);
            }
            follows_some_solution = true;
        }
    }
    heading
}

/// The landmarks of a solution in Python, as offsets in its text.
pub struct Layout {
    /// Nothing before this is a test. It is the end of the last statement that answers the stub.
    pub floor: usize,
    /// The end of that statement, or of a later definition that is no test.
    pub answer_end: usize,
    pub heading: Option<usize>,
    /// The reader is asked for a function or a class, so that the lines that call it are tests and not the answer.
    pub asks_for_definitions: bool,
}

impl Layout {
    pub fn of(solution: &Code, stub: &Code) -> Self {
        let mut last_answer = None;
        let mut answer_end = 0;
        for statement in &solution.statements {
            if answers(statement, stub) {
                last_answer = Some(statement);
                answer_end = statement.range.end;
            } else if statement.definition.as_ref().is_some_and(|own| !own.name.to_lowercase().starts_with("test")) {
                answer_end = statement.range.end;
            }
        }
        // With no stub to tell what the answer is, any definition may be it.
        let floor = last_answer.map_or(answer_end, |statement| statement.range.end);
        let is_between_statements = |at: &usize| !solution.statements.iter().any(|own| own.range.contains(at));
        Self {
            floor,
            answer_end,
            heading: heading_in(&solution.text, floor).filter(is_between_statements),
            asks_for_definitions: last_answer.is_some_and(|statement| statement.definition.is_some()),
        }
    }
}

/// The end of a solution's cell: from its `# Test` comment, or else after its definitions, or else from its first
/// assertion.
pub(super) fn in_solution(solution: &Code, stub: &Code) -> String {
    let layout = Layout::of(solution, stub);
    let mut asserting = Vec::new();
    let mut has_definition = false;
    for statement in &solution.statements {
        has_definition |= statement.definition.is_some() && statement.range.end <= layout.answer_end;
        let may_be_test = statement.definition.is_none() || statement.range.start >= layout.floor;
        if may_be_test && has_assertion(&solution.text[statement.range.clone()]) {
            asserting.push(statement.range.start);
        }
    }
    let first_assertion = asserting.iter().find(|start| **start >= layout.floor).or(asserting.first());
    let after_definitions = has_definition.then_some(layout.answer_end);
    let start = layout.heading.or(first_assertion.copied().into_iter().chain(after_definitions).min());
    start.map_or(String::new(), |start| solution.text[start..].into())
}
