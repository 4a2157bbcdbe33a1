//! How a cell's role follows from its marks and its neighbours. `tests/test_marks.py` tries each mark on each feature.

use arcwright_lesson::roles::ExercisePart::{self, Solution, Stub, Task, Test};
use arcwright_lesson::{Lesson, exercise};
use arcwright_notebook::CellKind;
use arcwright_notebook::testing::{Sketch, code, md, notebook};
use serde_json::json;

const STUB: &str = "def f():\n    # YOUR CODE HERE\n    pass";

fn raw(source: &str) -> Sketch {
    Sketch { kind: CellKind::Raw, ..md(source) }
}

fn parts(lesson: &Lesson) -> Vec<Option<ExercisePart>> {
    (0..lesson.cells().len()).map(|cell| lesson.role(cell).part()).collect()
}

/// The cells of the first exercise's solution and tests.
fn pairing(cells: &[Sketch]) -> (Option<usize>, Option<usize>) {
    let exercise = exercise::all(&Lesson::new(notebook(cells))).remove(0);
    (exercise.solution, exercise.tests_in)
}

#[test]
fn each_cell_of_an_exercise_has_its_part() {
    let cells =
        [md("Write f."), code(STUB), code("f = int  # SOLUTION"), code("f()").tagged("hidden-tests"), code("1")];
    assert_eq!(parts(&Lesson::new(notebook(&cells))), [Some(Task), Some(Stub), Some(Solution), Some(Test), None]);
}

#[test]
fn an_edit_of_the_metadata_or_of_a_neighbour_changes_the_role() {
    let lesson = Lesson::new(notebook(&[code("def f():\n    pass"), code("def f():\n    return 1"), code("1")]));
    assert_eq!(parts(&lesson), [None; 3]);
    let mut edited = lesson.notebook().clone();
    edited.cells[1] = edited.cells[1].with_tag("solution");
    assert_eq!(parts(&lesson.after(edited)), [Some(Stub), Some(Solution), None]);
}

#[test]
fn only_a_changed_cell_is_read_again() {
    let lesson = Lesson::new(notebook(&[code("a = 1  # SOLUTION"), code("b = 2  # SOLUTION")]));
    let mut edited = lesson.notebook().clone();
    edited.cells[1] = edited.cells[1].with_source("b = 3  # SOLUTION");
    let later = lesson.after(edited);
    let is_shared = |cell| std::ptr::eq(lesson.role(cell).spans(), later.role(cell).spans());
    assert_eq!([0, 1].map(is_shared), [true, false]);
}

#[test]
fn an_answer_in_place_solves_only_the_stub_that_it_is_about() {
    let own = "def g():\n    ### BEGIN SOLUTION\n    return 1\n    ### END SOLUTION";
    assert_eq!(pairing(&[code(STUB), code(own)]).0, None);
    assert_eq!(pairing(&[code(STUB), code(&own.replace("g()", "f()"))]).0, Some(1));
    assert_eq!(pairing(&[code("# YOUR CODE HERE"), code("n = 1  # SOLUTION")]).0, Some(1));
    assert_eq!(pairing(&[code("# YOUR CODE HERE"), md("## Next"), code("n = 1  # SOLUTION")]).0, None);
    assert_eq!(pairing(&[code("# YOUR CODE HERE\nk = 2\nn = k  # SOLUTION\nassert n")]), (Some(0), Some(0)));
}

#[test]
fn the_tests_of_a_block_come_after_all_of_it() {
    let block = [raw("# BEGIN SOLUTION"), code("def f(): return k"), code("k = 1"), raw("# END SOLUTION")];
    assert_eq!(pairing(&[&[code(STUB)], &block[..], &[code("assert f()")]].concat()), (Some(2), Some(5)));
}

#[test]
fn a_block_with_no_end_takes_no_cells_and_is_reported() {
    let lesson = Lesson::new(notebook(&[raw("# BEGIN SOLUTION"), code("k = 1")]));
    assert!(!lesson.role(1).holds_answer());
    assert_eq!(lesson.block_mismatch().map(|(cell, _)| *cell), Some(0));
}

#[test]
fn a_region_with_a_misspelt_edge_is_still_an_answer() {
    for source in ["### BEGIN SOLUTON\nk = 1\n### END SOLUTION", "### BEGIN SOLUTION\nk = 1\n### END SOLUTON"] {
        let lesson = Lesson::new(notebook(&[code(source)]));
        assert!(lesson.role(0).holds_answer() && lesson.role(0).mismatch().is_some(), "{source}");
    }
}

#[test]
fn remarks_above_a_live_solution_are_not_commented_code() {
    let lesson = Lesson::new(notebook(&[code(&format!("{STUB}\n# SOLUTION\n# Just return it.\n\ndef f(): return 1"))]));
    assert_eq!(lesson.role(0).commented_solutions().count(), 0);
    assert!(lesson.role(0).holds_answer());
}

#[test]
fn a_saved_error_fails_but_is_not_meant_to() {
    let mut master = notebook(&[code("1 / 0"), code("# Designed failure\n1 / 0")]);
    let error = json!([{"output_type": "error", "ename": "ZeroDivisionError", "evalue": "", "traceback": []}]);
    for cell in &mut master.cells {
        *cell = cell.with(&["outputs"], Some(&error));
    }
    let lesson = Lesson::new(master);
    assert!(lesson.role(0).fails() && !lesson.role(0).is_meant_to_fail());
    assert!(lesson.role(1).may_raise());
}

#[test]
fn marks_are_read_in_the_comments_of_other_languages() {
    let mut master = notebook(&[code("// YOUR CODE HERE"), code("// SOLUTION\nk = 1"), code("//| eval: false\nk = 2")]);
    master.set(&["metadata", "kernelspec", "language"], Some(&json!("javascript")));
    let lesson = Lesson::new(master);
    assert_eq!(parts(&lesson), [Some(Stub), Some(Solution), None]);
    assert!(lesson.role(2).is_skipped());
}

#[test]
fn a_commented_solution_is_taken_out_of_its_box() {
    let commented = |source: &str| -> Vec<String> {
        Lesson::new(notebook(&[code(source)])).role(0).commented_solutions().map(|it| it.code.clone()).collect()
    };
    let source = "def f(): pass\n\n# >>> SOLUTION (folded)\n# ┌───\n# │ def f():\n# │\n# │     return 1\n# └───\n\n# Verify\nf()";
    assert_eq!(commented(source), ["def f():\n\n    return 1"]);
    assert_eq!(commented("# SOLUTION\n# x = 1\n\n# Check it\nx"), ["x = 1"]);
    assert!(commented("# --- SOLUTION ---\n# easy\ndef f(): return 1").is_empty());
}
