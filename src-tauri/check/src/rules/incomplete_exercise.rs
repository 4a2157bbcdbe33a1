//! An exercise does not follow the pattern: a description, the reader's code, and a solution with its tests.
//!
//! The solution is the next code cell, under `# --- SOLUTION ---` or any other mark of an answer, or is in the reader's
//! cell. Its tests are `assert` statements, with it or in the code cell after it.

use arcwright_lesson::exercise;

use super::prelude::*;

pub(super) fn check(context: &Context, findings: &mut Findings) {
    let (lesson, exercises) = (context.lesson, exercise::all(context.lesson));
    for exercise in &exercises {
        if exercise.task.is_none() {
            findings.warning(At::Cell(exercise.stub), "no description comes before this exercise");
        }
        // A toy is judged by playing with it.
        let section = lesson.section_at(Place::before(exercise.stub));
        let is_toy = section.is_some_and(|it| super::missing_build_a_toy::is_toy(lesson.heading_of(it)));
        match exercise.solution {
            None => _ = findings.warning(At::Cell(exercise.stub), "this exercise has no solution"),
            Some(cell) if exercise.tests_in.is_none() && !is_toy => {
                findings.warning(At::Cell(cell), "no `assert` tests this exercise's solution");
            }
            Some(_) => {}
        }
    }
    for (cell, _) in lesson.all_code().filter(|(cell, _)| lesson.role(*cell).is_solution_cell()) {
        if !exercises.iter().any(|exercise| exercise.solution == Some(cell)) {
            findings.warning(At::Cell(cell), "this solution follows no cell for the reader's code");
        }
    }
}
