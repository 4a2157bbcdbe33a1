//! Finds the tests in a solution's cell, which the reader is to have.

use arcwright_lesson::exercise::tests::{self, Layout, has_assertion, is_assertion};
use arcwright_lesson::needs::Timeline;
use arcwright_lesson::python::{Act, Code, Statement, StatementKind};
use arcwright_lesson::roles::Syntax;
use arcwright_lesson::{Warning, WarningCode};
use rustc_hash::FxHashSet;

fn lost_assertion() -> Warning {
    let message = "an assertion went with the solution; to keep it, put it last, under a “Test” comment";
    Warning::new(WarningCode::LostAssertion, message)
}

pub(super) fn of(solution: &str, syntax: Syntax, stub: &str, notes: &mut Vec<Warning>) -> String {
    if let Some(code) = syntax.parse(solution).filter(|code| code.error.is_none())
        && let Some(stub) = Code::read(stub).or_else(|| Code::read(""))
    {
        return of_python(&code, &stub, notes);
    }
    let (hidden, tests) = solution.split_at(tests::heading_in(solution, 0).unwrap_or(solution.len()));
    if has_assertion(hidden) {
        notes.push(lost_assertion());
    }
    tests.into()
}

/// Above the tests' heading, only assertions stay, with the set-up that they need: anything else may be the answer.
fn of_python(code: &Code, stub: &Code, notes: &mut Vec<Warning>) -> String {
    let source_of = |statement: &Statement| &code.text[statement.range.clone()];
    let Layout { floor, answer_end, heading, asks_for_definitions } = Layout::of(code, stub);
    let mut needed: FxHashSet<&str> = FxHashSet::default();
    let mut kept = Vec::new();
    let timeline = Timeline::of_code(code);
    for (step, statement) in code.statements.iter().enumerate().rev() {
        let is_under_heading = heading.is_some_and(|at| at < statement.range.start);
        let is_needed = statement.binds().any(|name| needed.contains(name));
        let is_set_up =
            asks_for_definitions && statement.kind == StatementKind::Assignment && statement.range.start > answer_end;
        let is_kept = (is_assertion(source_of(statement)) && (asks_for_definitions || statement.range.start >= floor))
            || (is_needed && (is_set_up || statement.kind == StatementKind::Import))
            || (asks_for_definitions && changes_set_up(&timeline, step, answer_end, &needed));
        if is_under_heading || is_kept {
            needed.extend(statement.names.iter().filter(|it| it.act == Act::Use).map(|it| it.text.as_str()));
        }
        if is_kept && !is_under_heading {
            kept.push(source_of(statement));
        }
        let holds_test = statement.definition.is_none() && has_assertion(source_of(statement));
        if holds_test
            && !is_kept
            && !is_under_heading
            && !notes.iter().any(|note| note.code == WarningCode::LostAssertion)
        {
            notes.push(lost_assertion());
        }
        let is_lost = is_needed && !is_kept && !is_under_heading && asks_for_definitions;
        let in_stub = |name: &&str| stub.statements.iter().flat_map(Statement::binds).any(|own| own == *name);
        if let Some(name) = statement.binds().find(|it| is_lost && needed.contains(it) && !in_stub(it)) {
            notes.push(Warning::new(
                WarningCode::LostTests,
                format!("its tests use `{name}`, which went with the solution; define it in the stub's cell"),
            ));
        }
    }
    kept.reverse();
    kept.extend(heading.map(|at| &code.text[at..]));
    kept.join("\n")
}

/// Whether the step changes a needed value that the cell assigned after its answer.
fn changes_set_up(timeline: &Timeline, step: usize, answer_end: usize, needed: &FxHashSet<&str>) -> bool {
    let point = timeline.point_before(step);
    for name in timeline.verdict_on(step).known_changes() {
        if needed.contains(name)
            && let Some(binder) = timeline.last_binder(name, point)
            && let Some(binder) = timeline.steps()[binder].statement()
            && binder.kind == StatementKind::Assignment
            && binder.range.start > answer_end
        {
            return true;
        }
    }
    false
}
