//! Every feature that follows values through a lesson agrees on what changes one.

use arcwright_export::student;
use arcwright_export::toolkit::{self, Module};
use arcwright_lesson::restructure::Move;
use arcwright_lesson::{Lesson, Place, exercise};
use arcwright_notebook::testing::{Sketch, code, md, notebook};
use arcwright_scaffold::{Applied, OptionalSpec, Spec};

const DEFINITIONS: &str = "import heapq\n\ndef _serve(line):\n    line.pop(0)";
const QUEUE: &str = "queue = [3, 1, 2]";

const CHANGES: [&str; 9] = [
    "queue.pop(0)",
    "first = queue.pop(0)",
    "queue.remove(3)",
    "queue.reverse()",
    "queue[0] = 9",
    "del queue[0]",
    "heapq.heapify(queue)",
    "_serve(queue)",
    "for turn in range(2): _serve(queue)",
];
const READINGS: [&str; 4] =
    ["queue.index(1)", "ordered = sorted(queue)", "queue.copy().pop(0)", "_serve(queue[:2] + [])"];

/// `counts` says whether a feature takes a statement for a change to `queue`.
#[track_caller]
fn check(counts: impl Fn(&str) -> bool) {
    for statement in CHANGES {
        assert!(counts(statement), "`{statement}` changes the queue");
    }
    for statement in READINGS {
        assert!(!counts(statement), "`{statement}` only reads the queue");
    }
}

fn lesson(cells: &[Sketch]) -> Lesson {
    Lesson::new(notebook(cells))
}

fn module(lesson: &Lesson) -> Module<'_> {
    Module { name: "queues.ipynb", lesson, exports: true }
}

/// A lesson whose third cell is the statement, and whose fourth uses the queue.
fn around(statement: &str) -> Lesson {
    lesson(&[code(DEFINITIONS), code(QUEUE), code(statement), code("print(queue[0])")])
}

fn make_optional(lesson: &Lesson, cell_number: usize, bonus: bool) -> Applied {
    let spec = OptionalSpec { from: cell_number, to: cell_number, title: "Next".into(), bonus, ..Default::default() };
    Spec::Optional(spec).apply(lesson, &Default::default()).unwrap()
}

#[test]
fn a_bonus_notebook_takes_a_change() {
    check(|statement| {
        let (_, bonus) = make_optional(&around(statement), 4, true).bonus.unwrap();
        bonus.cells.iter().any(|cell| cell.source() == statement)
    });
}

#[test]
fn making_a_change_optional_is_remarked_on() {
    for bonus in [false, true] {
        check(|statement| {
            arcwright_workspace::warning::texts(&make_optional(&around(statement), 3, bonus).remarks)
                == ["cell 4 uses `queue`, which these cells change"]
        });
    }
}

#[test]
fn a_tangent_with_a_change_is_not_suggested_as_optional() {
    check(|statement| {
        let aside = [md("## Aside: serving"), code(statement), md("## End"), code("print(queue[0])")];
        let lesson = lesson(&[&[md("# Queues"), code(DEFINITIONS), code(QUEUE)], &aside[..]].concat());
        let candidates = arcwright_scaffold::candidates(&lesson, &Default::default());
        !candidates.iter().any(|candidate| matches!(candidate.spec, Spec::Optional(_)))
    });
}

#[test]
fn a_toolkit_carries_a_change() {
    check(|statement| {
        let lesson = lesson(&[code(DEFINITIONS), code(QUEUE), code(statement), code("def head(): return queue[0]")]);
        toolkit::build("", &[module(&lesson)]).text.contains(statement)
    });
}

#[test]
fn a_summary_keeps_a_change_to_what_it_takes_from_optional_depth() {
    check(|statement| {
        let optional = [md("## [OPTIONAL DEPTH] Serving"), code(QUEUE), code(statement), md("## [END OPTIONAL DEPTH]")];
        let lesson = lesson(&[&[code(DEFINITIONS)], &optional[..], &[code("print(queue[0])")]].concat());
        toolkit::summary(&[], module(&lesson)).unwrap().text.contains(statement)
    });
}

#[test]
fn moving_a_use_above_a_change_is_warned_of() {
    check(|statement| !Move::cells([3], Place::before(2)).preview(&around(statement)).unwrap().is_empty());
}

fn set_up(above: &str, stub: &str, solution: &str) -> String {
    let lesson = lesson(&[code(DEFINITIONS), code(above), code(stub), code(&format!("# SOLUTION\n{solution}"))]);
    exercise::all(&lesson).remove(0).set_up.unwrap()
}

#[test]
fn the_set_up_of_an_exercise_keeps_a_change_that_the_solution_builds_on() {
    check(|statement| set_up("", &format!("# YOUR CODE\n{QUEUE}\n{statement}"), "head = queue[0]").contains(statement));
}

#[test]
fn the_set_up_of_an_exercise_drops_what_builds_on_the_readers_change() {
    check(|statement| {
        let stub = format!("{statement}  # your code here\nassert queue[0] == 1");
        !set_up(QUEUE, &stub, "queue.sort()").contains("assert")
    });
}

#[test]
fn a_student_copy_keeps_a_change_that_its_tests_need() {
    check(|statement| {
        let answer = "def _serve(line):\n    line.pop(0)\n\ndef head(line):\n    return line[0]";
        let solution = format!("# SOLUTION\nimport heapq\n{answer}\n\n{QUEUE}\n{statement}\nassert head(queue)");
        let lesson = lesson(&[code("def head(line):\n    # YOUR CODE HERE\n    pass"), code(&solution)]);
        student::export(&lesson).unwrap().text.contains(statement)
    });
}
