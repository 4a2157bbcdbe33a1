//! An exercise does not follow the pattern: a description, the reader's code, and a solution with its tests.
//!
//! The solution is the next code cell, under `# --- SOLUTION ---` or any other mark of an answer, or is in the reader's
//! cell. Its tests are `assert` statements, with it or in the code cell after it.
//!
//! If the reader's cell has no mark, such as `# YOUR CODE HERE`, what the exercise lacks is only a hint.

use arcwright_lesson::exercise;
use arcwright_lesson::roles::Meaning;

use super::prelude::*;

pub(super) fn check(context: &Context, findings: &mut Findings) {
    let lesson = context.lesson;
    let exercises = exercise::all(lesson);
    for exercise in &exercises {
        let severity = if lesson.role(exercise.stub).has_blank() { Severity::Warning } else { Severity::Hint };
        if exercise.task.is_none() {
            findings.add(severity, At::Cell(exercise.stub), "no description comes before this exercise");
        }
        let Some(solution) = exercise.solution else {
            findings.add(severity, At::Cell(exercise.stub), "this exercise has no solution");
            continue;
        };
        // A toy is judged by playing with it.
        let section = lesson.section_at(Place::before(exercise.stub));
        let is_toy = section.is_some_and(|it| super::missing_build_a_toy::is_toy(lesson.heading_of(it)));
        if exercise.tests_in.is_none() && !is_toy {
            findings.add(severity, At::Cell(solution), "no `assert` tests this exercise's solution");
        }
    }
    for (cell, _) in lesson.all_code() {
        let role = lesson.role(cell);
        // A cell that is withheld whole may as well answer a question in the text.
        let needs_a_stub = role.is_solution_cell() && !role.is_marked(Meaning::WithheldAnswer);
        if needs_a_stub && !exercises.iter().any(|exercise| exercise.solution == Some(cell)) {
            findings.warning(At::Cell(cell), "this solution follows no cell for the reader's code");
        }
    }
}
