//! Finds the tests in a solution's cell, which the reader is to have.

use arcwright_lesson::python::{Act, Code, Statement, StatementKind};
use arcwright_lesson::{regex, text};
use rustc_hash::FxHashSet;

use super::marks;
use super::syntax::{self, Syntax};

const LOST_TESTS: &str = "an assertion went with the solution; to keep it, put it last, under a “Test” comment";

/// `# Test`, `# --- Check your work ---`. Not `# Test statistic` or `# Check for zero`, which belong to the answer.
pub(super) fn is_heading(line: &str) -> bool {
    let heading = regex!(
        r"(?i)^\W*(?:(?:quick|visible|unit) )?(?:tests?|checks?|verify)(?: it| cases?| \d+| (?:your|the) (?:work|code|answer|solution|function|implementation))?\W*$"
    );
    syntax::indent(line).is_empty() && syntax::comment(line).is_some_and(|text| heading.is_match(text))
}

/// The statement defines anew what the stub defines.
pub(super) fn answers(statement: &Statement, stub: &Code) -> bool {
    let is_open = |name: &str| {
        let mut others = stub.statements.iter().filter(|it| it.fingerprint != statement.fingerprint);
        others.any(|it| it.binds().any(|own| own == name)) || stub.also_binds.iter().any(|own| own == name)
    };
    matches!(statement.kind, StatementKind::Definition | StatementKind::Assignment) && statement.binds().any(is_open)
}

pub(super) fn of(solution: &str, syntax: Syntax, stub: &str, notes: &mut Vec<String>) -> String {
    let parsed = Code::read(solution).filter(|code| syntax.is_python() && code.error.is_none());
    if let Some((code, stub)) = parsed.zip(Code::read(stub).or_else(|| Code::read(""))) {
        return of_python(&code, &stub, notes);
    }
    let (hidden, tests) = solution.split_at(under_heading(solution, 0).unwrap_or(solution.len()));
    notes.extend(hidden.lines().any(is_assertion).then(|| LOST_TESTS.into()));
    tests.into()
}

/// Where the tests start: after `floor`, after some solution, and with no second solution below.
fn under_heading(solution: &str, floor: usize) -> Option<usize> {
    let last_solution = text::lines(solution).filter(|(_, line)| marks::opens_solution(line)).last();
    let first = last_solution.map_or(0, |(at, line)| at + line.len());
    let lines = text::lines(solution).filter(|(at, line)| *at >= first && !line.trim().is_empty());
    lines.skip(1).find(|(at, line)| *at >= floor && is_heading(line)).map(|(at, _)| at)
}

fn is_assertion(code: &str) -> bool {
    regex!(r"^\s*(?:assert\b|[\w.]*\bassert_?\w*\(|test_eq\(|stopifnot\(|@(?:test|assert)\b)").is_match(code)
}

fn of_python(code: &Code, stub: &Code, notes: &mut Vec<String>) -> String {
    let source_of = |statement: &Statement| &code.text[statement.range.clone()];
    let is_test_function =
        |it: &Statement| it.definition.as_ref().is_some_and(|it| it.name.to_lowercase().starts_with("test"));
    let is_answer = |it: &&Statement| answers(it, stub) || (it.definition.is_some() && !is_test_function(it));
    let answer_end = code.statements.iter().rfind(is_answer).map_or(0, |it| it.range.end);
    let last_answer = code.statements.iter().rfind(|it| answers(it, stub));
    let is_between = |at: usize| !code.statements.iter().any(|it| it.range.contains(&at));
    // With no stub to tell what the answer is, any definition may be it.
    let floor = last_answer.map_or(answer_end, |it| it.range.end);
    let heading = under_heading(&code.text, floor).filter(|&at| is_between(at));

    // When the reader is asked for a function, the lines that call it are tests. Otherwise they may be the answer.
    let asks_for_definitions = last_answer.is_some_and(|it| it.definition.is_some());
    let mut needed: FxHashSet<&str> = FxHashSet::default();
    let mut kept = Vec::new();
    for statement in code.statements.iter().rev() {
        let is_under_heading = heading.is_some_and(|at| at < statement.range.start);
        let is_needed = statement.binds().any(|name| needed.contains(name));
        let is_set_up =
            asks_for_definitions && statement.kind == StatementKind::Assignment && statement.range.start > answer_end;
        let is_kept = (is_assertion(source_of(statement)) && (asks_for_definitions || statement.range.start >= floor))
            || (is_needed && (is_set_up || statement.kind == StatementKind::Import));
        if is_under_heading || is_kept {
            needed.extend(statement.names.iter().filter(|it| it.act == Act::Use).map(|it| it.text.as_str()));
        }
        if is_kept && !is_under_heading {
            kept.push(source_of(statement));
        }
        let holds_test = statement.definition.is_none() && source_of(statement).lines().any(is_assertion);
        if holds_test && !is_kept && !is_under_heading && !notes.iter().any(|note| note == LOST_TESTS) {
            notes.push(LOST_TESTS.into());
        }
        let is_lost = is_needed && !is_kept && !is_under_heading && asks_for_definitions;
        let in_stub = |name: &&str| stub.statements.iter().flat_map(Statement::binds).any(|own| own == *name);
        if let Some(name) = statement.binds().find(|it| is_lost && needed.contains(it) && !in_stub(it)) {
            notes.push(format!("its tests use `{name}`, which went with the solution; define it in the stub's cell"));
        }
    }
    kept.reverse();
    kept.extend(heading.map(|at| &code.text[at..]));
    kept.join("\n")
}
