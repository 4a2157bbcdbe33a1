//! The one reading of what each cell is: its part in an exercise, and whether it is meant to fail, skipped, hidden,
//! optional or exported. Every feature asks [`Lesson::role`], and every mark that is read is a row in `table.rs`.

mod blocks;
mod cell_marks;
mod convention;
mod conventions;
mod manual;
mod open_solutions;
mod spans;
mod syntax;
mod table;
mod whole_cell;

use arcwright_notebook::{Cell, CellKind};

pub(crate) use self::blocks::Blocks;
pub(crate) use self::cell_marks::CellMarks;
use self::cell_marks::InnerMarks;
pub(crate) use self::convention::contains_in_any_case;
pub use self::convention::{Convention, Edges, Mark, Meaning, Pattern, Scope};
pub use self::conventions::Conventions;
pub use self::manual::manual;
pub use self::open_solutions::{CommentedSolution, OpenSolution, Reach, open_solutions};
use self::spans::EdgeLine;
pub use self::spans::{Mismatch, MismatchKind, Span, marked_at_end, may_be_mark, words_in_capitals};
pub use self::syntax::{Syntax, comment, indent};
pub(crate) use self::whole_cell::directives;
use crate::expectation::Expectation;
use crate::python::{Code, Statement};
use crate::{Lesson, Place, exercise};

/// How far above its stub the text of a task may be, in cells.
const TASK_DISTANCE: usize = 2;

/// What one cell of a lesson is.
#[derive(Clone, Copy)]
pub struct Role<'a> {
    lesson: &'a Lesson,
    index: usize,
    marks: &'a CellMarks,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ExercisePart {
    /// The text that sets it.
    Task,
    /// The reader's cell. It may hold its solution too.
    Stub,
    Solution,
    Test,
}

impl<'a> Role<'a> {
    pub(crate) fn new(lesson: &'a Lesson, index: usize) -> Self {
        Self { lesson, index, marks: lesson.marks(index) }
    }

    fn cell(self) -> &'a Cell {
        &self.lesson.cells()[self.index]
    }

    fn inner(self) -> &'a InnerMarks {
        self.marks.inner.get_or_init(|| match self.marks.block_edge {
            // Its partner is another cell.
            Some(_) => InnerMarks::default(),
            None => InnerMarks::read(self.lesson.conventions(), self.cell().source(), self.syntax()),
        })
    }

    fn is_code(self) -> bool {
        self.cell().kind() == CellKind::Code
    }

    pub fn syntax(self) -> Syntax {
        Syntax::of(self.lesson.language(), self.cell().kind())
    }

    /// A mark of the cell's own says this of all of it.
    pub fn is_marked(self, meaning: Meaning) -> bool {
        self.marks.meanings.contains(&meaning)
    }

    /// What the block of cells around it means.
    pub fn block(self) -> Option<Meaning> {
        self.lesson.blocks().around(self.index)
    }

    /// The marked ranges of its source, in order.
    pub fn spans(self) -> &'a [Span] {
        &self.inner().spans.all
    }

    /// The first of the marks inside it that has no partner.
    pub fn mismatch(self) -> Option<&'a Mismatch> {
        self.inner().spans.mismatch.as_ref()
    }

    pub fn open_solutions(self) -> &'a [OpenSolution] {
        &self.inner().open_solutions
    }

    pub fn commented_solutions(self) -> impl Iterator<Item = &'a CommentedSolution> {
        self.open_solutions().iter().filter_map(|solution| solution.commented.as_ref())
    }

    pub fn part(self) -> Option<ExercisePart> {
        if self.is_stub() {
            Some(ExercisePart::Stub)
        } else if self.holds_answer() {
            Some(ExercisePart::Solution)
        } else if self.is_test() {
            Some(ExercisePart::Test)
        } else if self.is_task() {
            Some(ExercisePart::Task)
        } else {
            None
        }
    }

    fn is_task(self) -> bool {
        let below = self.index + 1..self.lesson.cells().len();
        self.cell().kind() == CellKind::Markdown
            && below.take(TASK_DISTANCE).any(|cell| self.lesson.role(cell).is_stub())
    }

    /// The cell of text that sets the exercise, if this is its stub.
    pub fn task(self) -> Option<usize> {
        let mut above = self.index.saturating_sub(TASK_DISTANCE)..self.index;
        above.rfind(|&cell| self.lesson.prose(cell).is_some())
    }

    /// It is the reader's cell: it has a marked blank, or an unmarked one that the solution after it fills.
    pub fn is_stub(self) -> bool {
        if !self.is_code() || self.is_solution_cell() || self.cell().source().trim().is_empty() {
            return false;
        }
        if self.has_blank() {
            return !self.is_all_answer();
        }
        if self.holds_answer() {
            return self.open_solutions().iter().any(|solution| solution.has_own_stub);
        }
        let Some(next) = self.next_code_cell() else { return false };
        if !self.lesson.role(next).is_solution_cell() {
            return false;
        }
        exercise::is_stub_for(self.cell().source(), self.lesson.code(self.index), self.lesson.code(next).as_slice())
    }

    /// A mark, or a `____`, asks for the reader's code.
    pub fn has_blank(self) -> bool {
        *self.marks.has_blank.get_or_init(|| match self.lesson.code(self.index) {
            Some(code) if !code.text.is_empty() => exercise::has_blank(code),
            _ => self.is_code() && self.cell().source().lines().filter_map(comment).any(exercise::marks_a_blank),
        })
    }

    fn next_code_cell(self) -> Option<usize> {
        let cells = self.lesson.cells();
        (self.index + 1..cells.len())
            .find(|&index| cells[index].kind() == CellKind::Code && !cells[index].source().trim().is_empty())
    }

    /// The whole cell is a solution, which needs a stub above it. An answer that is marked in place needs none.
    pub fn is_solution_cell(self) -> bool {
        if self.is_marked(Meaning::Solution) || self.is_marked(Meaning::WithheldAnswer) {
            return true;
        }
        let Some(first) = self.open_solutions().first() else { return false };
        !first.has_own_stub && !syntax::has_code(&self.cell().source()[..first.marker.start])
    }

    /// Some or all of it answers an exercise.
    pub fn holds_answer(self) -> bool {
        self.has_answer_span() || !self.open_solutions().is_empty() || self.is_all_answer()
    }

    pub fn has_answer_span(self) -> bool {
        self.spans().iter().any(|span| span.meaning.is_answer())
    }

    /// Nothing in it is given to the reader, but perhaps its tests.
    pub fn is_all_answer(self) -> bool {
        if self.is_solution_cell() {
            return true;
        }
        if self.has_answer_span() {
            return self.is_filled_by(Meaning::is_answer);
        }
        if self.block() == Some(Meaning::Answer) {
            return true;
        }
        // A student's copy keeps nbgrader's mark on the cell, with a blank where the answer was.
        self.is_marked(Meaning::Answer) && !self.cell().source().lines().any(exercise::asks_for_code)
    }

    /// Spans of this kind hold all of its text, or all of its code.
    fn is_filled_by(self, is_wanted: fn(Meaning) -> bool) -> bool {
        if !self.spans().iter().any(|span| is_wanted(span.meaning)) {
            return false;
        }
        let rest = self.without_spans(is_wanted);
        if self.is_code() { !syntax::has_code(&rest) } else { rest.trim().is_empty() }
    }

    pub(crate) fn without_spans(self, is_unwanted: fn(Meaning) -> bool) -> String {
        let source = self.cell().source();
        let mut rest = String::new();
        let mut copied = 0;
        for span in self.spans().iter().filter(|span| is_unwanted(span.meaning)) {
            rest += &source[copied..span.range.start];
            copied = span.range.end;
        }
        rest + &source[copied..]
    }

    /// The cell is marked as a test, so that what it defines is no part of the lesson's code.
    pub fn is_test(self) -> bool {
        let is_marked =
            self.marks.meanings.iter().any(|meaning| meaning.is_test()) || self.is_filled_by(Meaning::is_test);
        // nbgrader also grades the cells in which students answer.
        (is_marked && !self.is_marked(Meaning::Answer)) || self.block() == Some(Meaning::Test)
    }

    /// Students get nothing of it, and nothing in its place.
    pub fn is_withheld(self) -> bool {
        let is_for_the_teacher =
            |meaning: &Meaning| matches!(meaning, Meaning::WithheldAnswer | Meaning::HiddenTest | Meaning::TeacherOnly);
        if self.marks.meanings.iter().any(is_for_the_teacher) || self.is_for_a_grader() {
            return true;
        }
        if self.block() != Some(Meaning::Test) {
            return false;
        }
        // A test may be set to hidden in a cell of any kind.
        let rows = &self.lesson.conventions().texts_of_tests;
        whole_cell::in_text(rows, self.cell().source(), Syntax::Other("#")).iter().any(is_for_the_teacher)
    }

    /// It only begins or ends a block, or holds a grader's settings.
    fn is_for_a_grader(self) -> bool {
        let has_settings = self.is_marked(Meaning::GraderSettings) && !self.is_marked(Meaning::ForStudents);
        self.marks.block_edge.is_some() || has_settings
    }

    /// What it declares that it does when it runs.
    pub fn expectation(self) -> &'a Expectation {
        &self.marks.expectation
    }

    /// An error in it does not stop the lesson.
    pub fn may_raise(self) -> bool {
        matches!(self.expectation(), Expectation::Raises(_)) || (self.is_code() && self.is_marked(Meaning::MayRaise))
    }

    /// The author says that it raises, may raise, or gives a wrong result.
    pub fn is_meant_to_fail(self) -> bool {
        *self.expectation() != Expectation::Succeeds || self.may_raise()
    }

    /// It is meant to fail, or an error is saved in its output. Nothing should be built on it.
    pub fn fails(self) -> bool {
        self.is_meant_to_fail() || self.cell().stored_error().is_some()
    }

    /// It is not run with the others.
    pub fn is_skipped(self) -> bool {
        self.is_marked(Meaning::Skipped)
    }

    pub fn is_optional(self) -> bool {
        let Some(inner) = self.lesson.section_at(Place::before(self.index)) else { return false };
        self.lesson.lineage(inner).any(|section| self.lesson.sections()[section].is_optional)
    }

    /// The reader is to run it, and not to study it.
    pub fn is_helper(self) -> bool {
        self.is_marked(Meaning::Helper)
    }

    /// The whole cell is marked for the toolkit.
    pub fn is_exported(self) -> bool {
        self.is_code() && self.is_marked(Meaning::Exported)
    }

    /// The cell, or this statement of it, is marked for the toolkit.
    pub fn exports(self, code: &Code, statement: &Statement) -> bool {
        let conventions = self.lesson.conventions();
        self.is_exported()
            || code.comments_of(statement).any(|note| conventions.note_meaning(note) == Some(Meaning::Exported))
    }

    /// A published page has nothing of it.
    pub fn is_removed(self) -> bool {
        self.is_marked(Meaning::RemovedCell) || self.is_for_a_grader()
    }

    pub fn shows_input(self) -> bool {
        !self.is_removed() && !self.is_marked(Meaning::RemovedInput)
    }

    pub fn shows_output(self) -> bool {
        !self.is_removed() && !self.is_marked(Meaning::RemovedOutput)
    }
}

/// The line is a comment such as `# --- SOLUTION ---`.
pub fn starts_solution(line: &str) -> bool {
    Conventions::built_in().opens_solution(line)
}

/// The comment speaks to a tool rather than to the reader.
pub fn is_mark(comment: &str) -> bool {
    let conventions = Conventions::built_in();
    let text = comment.trim_start_matches('#').trim_start();
    let region = EdgeLine::read(conventions, comment).and_then(|edge| edge.region(conventions));
    text.starts_with('|')
        || text.starts_with("@title")
        || conventions.note_meaning(comment).is_some()
        || conventions.opens_solution(comment)
        || region.is_some_and(Meaning::is_answer)
}

/// The first line of a script, counting from 1, that marks an answer or something else that students must not get.
pub fn marked_line(script: &str) -> Option<usize> {
    let conventions = Conventions::built_in();
    let is_marked = |line: &str| {
        if let Some((_, meaning)) = EdgeLine::read(conventions, line).and_then(|edge| edge.begun(&conventions.regions))
        {
            return *meaning != Meaning::Prompt;
        }
        // In a script, `# Solution` is more often a remark than a mark.
        let is_opener = line.contains("SOLUTION") && conventions.opens_solution(line);
        is_opener || marked_at_end(conventions, line).is_some_and(|(_, meaning)| meaning.is_answer())
    };
    script.lines().position(is_marked).map(|index| index + 1)
}
