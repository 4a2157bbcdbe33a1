//! Puts the cells of each exercise together: its task, its stub, its solution and its tests.

mod blanks;
mod set_up;
pub mod tests;

pub(crate) use self::blanks::{STAND_IN_PREFIXES, has_blank, is_stand_in_name, marks_a_blank};
pub use self::blanks::{Stub, asks_for_code, asks_the_reader, is_blank_name, is_stub_for, may_be_stub, stub};
use self::set_up::SetUpFinder;
use self::tests::has_assertion;
use crate::Lesson;
use crate::needs::{Step, Timeline, Use};
use crate::python::{self, Code, Statement, StatementKind};
use crate::roles::{self, CommentedSolution, Meaning, Syntax};
use crate::text::{self, TextEdit};

/// An exercise's cells, by index, and its code.
#[derive(Debug, Default)]
pub struct Exercise {
    pub task: Option<usize>,
    /// The reader's cell.
    pub stub: usize,
    /// The stub's own cell, if the solution is there.
    pub solution: Option<usize>,
    pub tests_in: Option<usize>,
    /// The reader's code, before the reader has touched it.
    pub untouched: String,
    pub tests: String,
    /// If the solution is in the stub's cell: that cell with its solution in force.
    pub solved: Option<String>,
    /// If the solution is a cell of its own: the stub's cell without the reader's part.
    pub set_up: Option<String>,
}

/// A solution is in the stub's cell or the next code cell. Its tests are with it, or in the code cell after it.
/// Under a new heading, that cell has to use the exercise's names.
pub fn all(lesson: &Lesson) -> Vec<Exercise> {
    let cells: Vec<(usize, &Code)> = lesson.all_code().filter(|(_, code)| !code.text.trim().is_empty()).collect();
    let mut exercises = Vec::new();
    // Most lessons have no exercise, and are spared the work of making this.
    let mut set_ups = None;
    for (nth, &(stub, code)) in cells.iter().enumerate() {
        if !lesson.role(stub).is_stub() {
            continue;
        }
        let set_ups = &*set_ups.get_or_insert_with(|| SetUpFinder::new(lesson));
        let mut exercise = in_own_cell(lesson, set_ups, stub, code);
        for &(cell, other) in &cells[nth + 1..] {
            let role = lesson.role(cell);
            if role.is_stub() {
                break;
            }
            if !role.holds_answer() {
                if exercise.tests_in.is_none()
                    && has_assertion(&other.text)
                    && is_about(lesson, &set_ups.timeline, &exercise, cell)
                {
                    exercise.tests_in = Some(cell);
                    exercise.tests = other.text.clone();
                }
                break;
            }
            if exercise.solution.is_none() && solves(lesson, cell, other, stub, code) {
                exercise.solution = Some(cell);
                exercise.set_up = Some(set_ups.set_up(stub, code, cell));
                exercise.take_tests(cell, tests::in_solution(other, code));
            } else if exercise.solution.is_none() || role.block().is_none() {
                // Only in a block does a solution go on in the next cell.
                break;
            }
        }
        exercises.push(exercise);
    }
    exercises
}

impl Exercise {
    fn take_tests(&mut self, cell: usize, tests: String) {
        if has_assertion(&tests) {
            self.tests_in = Some(cell);
            self.tests = tests;
        }
    }
}

/// As much of the exercise as the stub's cell holds.
fn in_own_cell(lesson: &Lesson, set_ups: &SetUpFinder, stub: usize, code: &Code) -> Exercise {
    let role = lesson.role(stub);
    let mut exercise = Exercise { task: role.task(), stub, untouched: code.text.clone(), ..Exercise::default() };
    if role.open_solutions().is_empty() {
        if role.has_answer_span() {
            exercise.solution = Some(stub);
            exercise.untouched = role.without_spans(Meaning::is_answer);
            exercise.solved = Some(lesson.cells()[stub].source().into());
            let last_answer = role.spans().iter().rfind(|span| span.meaning.is_answer());
            let below = &lesson.cells()[stub].source()[last_answer.map_or(0, |span| span.range.end)..];
            exercise.take_tests(stub, below.into());
        }
        return exercise;
    }
    // The role's offsets are in the source, which may have prompts and magics that the code lacks.
    let solutions = roles::open_solutions(lesson.conventions(), &code.text, Syntax::Python, &[]);
    let Some(first) = solutions.first() else { return exercise };
    let commented: Vec<&CommentedSolution> = solutions.iter().filter_map(|own| own.commented.as_ref()).collect();
    let own_end = commented.first().map_or(first.marker.start, |solution| solution.range.start);
    exercise.solution = Some(stub);
    exercise.untouched = code.text[..own_end].into();
    exercise.solved = Some(solved(set_ups, stub, code, own_end, &commented));
    if let Some(last) = commented.last() {
        exercise.take_tests(stub, code.text[last.range.end..].into());
    } else if let Some(solution) = Code::read(&code.text[own_end..])
        && let Some(untouched) = Code::read(&exercise.untouched)
    {
        exercise.take_tests(stub, tests::in_solution(&solution, &untouched));
    }
    exercise
}

/// An answer that is marked in place may be an exercise of its own, and have nothing to do with the stub above it.
fn solves(lesson: &Lesson, cell: usize, answer: &Code, stub: usize, stub_code: &Code) -> bool {
    let role = lesson.role(cell);
    role.is_solution_cell()
        || answer.statements.iter().any(|statement| tests::answers(statement, stub_code))
        || (role.is_all_answer() && !has_heading_between(lesson, stub, cell))
}

fn has_heading_between(lesson: &Lesson, first: usize, last: usize) -> bool {
    for cell in first..last {
        if lesson.prose(cell).is_some_and(|prose| !prose.headings.is_empty()) && !lesson.role(cell).is_removed() {
            return true;
        }
    }
    false
}

fn is_about(lesson: &Lesson, timeline: &Timeline, exercise: &Exercise, cell: usize) -> bool {
    if !has_heading_between(lesson, exercise.solution.unwrap_or(exercise.stub), cell) {
        return true;
    }
    let mut uses_its_names = false;
    timeline.visit_uses_in(timeline.steps_of_cell(cell), |found| {
        uses_its_names |= is_of_exercise(lesson, exercise.stub, &found);
    });
    uses_its_names
}

/// A later cell uses a name that the exercise defines or works on, or one that is left for the reader to define.
fn is_of_exercise(lesson: &Lesson, stub: usize, found: &Use) -> bool {
    let Some(binding) = found.sees else { return !python::is_builtin(&found.name.text) };
    let is_import = binding.statement.is_some_and(|it| it.kind == StatementKind::Import);
    let mut own = lesson.code(stub).into_iter().flat_map(|code| &code.statements).flat_map(|it| &it.names);
    binding.cell != found.cell && !is_import && (binding.cell >= stub || own.any(|it| it.text == found.name.text))
}

/// Before `own_end`, a stub gives way to its solution, since a table may take hold of it there, and a blank goes.
fn solved(set_ups: &SetUpFinder, stub: usize, code: &Code, own_end: usize, commented: &[&CommentedSolution]) -> String {
    let answers: Vec<Code> = commented.iter().filter_map(|solution| Code::read(&solution.code)).collect();
    let mut solution = Vec::new();
    for answer in &answers {
        solution.extend(answer.statements.iter().map(|statement| Step::of_statement(stub, answer, statement)));
    }
    let mut own = Vec::new();
    let mut edits = Vec::new();
    for statement in &code.statements {
        if statement.range.end > own_end {
            solution.push(Step::of_statement(stub, code, statement));
        } else if let Some(answer) = answer_to(statement, &answers) {
            edits.push(TextEdit::new(statement.range.clone(), answer));
        } else {
            own.push(statement);
        }
    }
    edits.extend(set_ups.without_the_readers_part(stub, code, &own, &solution));
    for solution in commented {
        edits.push(TextEdit::new(solution.range.clone(), format!("{}\n", solution.code)));
    }
    text::apply(&code.text, edits)
}

/// The text of the definition that takes the place of a function's stub.
fn answer_to<'a>(stub: &Statement, answers: &'a [Code]) -> Option<&'a str> {
    let function = stub.definition.as_ref().filter(|definition| !definition.is_class)?;
    for answer in answers {
        for statement in &answer.statements {
            if statement.definition.as_ref().is_some_and(|definition| definition.name == function.name) {
                return Some(&answer.text[statement.range.clone()]);
            }
        }
    }
    None
}
