//! Finds the tests in a solution's cell, which the reader is to have.

use arcwright_lesson::python::{Act, Code, Statement, StatementKind};
use arcwright_lesson::{regex, text};
use rustc_hash::FxHashSet;

use super::marks;
use super::syntax::{self, Syntax};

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
    let parsed = Code::read(solution).zip(Code::read(stub)).filter(|it| syntax.is_python() && it.0.error.is_none());
    let tests = match parsed {
        Some((code, stub)) => of_python(&code, &stub, notes),
        None => under_heading(solution).map(|at| solution[at..].into()).unwrap_or_default(),
    };
    let assertions = |source: &str| source.lines().filter(|line| is_assertion(line)).count();
    if assertions(&tests) == 0 && assertions(solution) > 0 {
        notes.push("its assertions went with the solution; to keep them, put them last, under a “Test” comment".into());
    }
    tests
}

/// Where the tests start, unless a second solution follows them.
fn under_heading(solution: &str) -> Option<usize> {
    let last_solution = text::lines(solution).filter(|(_, line)| marks::opens_solution(line)).last();
    let from = last_solution.map_or(0, |(at, _)| at);
    text::lines(solution).find(|(at, line)| *at >= from && is_heading(line)).map(|(at, _)| at)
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
    let heading = under_heading(&code.text[floor..]).map(|at| floor + at).filter(|&at| is_between(at));
    let heading = heading.filter(|&at| {
        code.statements.first().is_some_and(|first| first.range.start < at) || code.text[..at].contains('#')
    });

    // When the reader is asked for a function, the lines that call it are tests. Otherwise they may be the answer.
    let asks_for_definitions = last_answer.is_some_and(|it| it.definition.is_some());
    let mut needed: FxHashSet<&str> = FxHashSet::default();
    let mut kept = Vec::new();
    for statement in code.statements.iter().rev() {
        let is_under_heading = heading.is_some_and(|at| at < statement.range.start);
        let is_needed = statement.binds().any(|name| needed.contains(name));
        let is_set_up =
            asks_for_definitions && statement.kind == StatementKind::Assignment && statement.range.start > answer_end;
        let is_kept = (is_assertion(source_of(statement)) && statement.range.start >= floor)
            || (is_needed && (is_set_up || statement.kind == StatementKind::Import));
        if is_under_heading || is_kept {
            needed.extend(statement.names.iter().filter(|it| it.act == Act::Use).map(|it| it.text.as_str()));
        }
        if is_kept && !is_under_heading {
            kept.push(source_of(statement));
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
