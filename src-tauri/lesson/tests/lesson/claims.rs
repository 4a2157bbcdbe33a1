//! What exercises and designed failures declare.

use arcwright_lesson::expectation::{Expectation, shows};
use arcwright_lesson::{Lesson, exercise};
use arcwright_notebook::testing::{code, md, notebook};

#[test]
fn a_mention_of_your_code_is_no_blank() {
    let has_blank = |comment: &str| Lesson::new(notebook(&[code(&format!("{comment}\nx = 1 / 0"))])).role(0).is_stub();
    for marker in [
        "# --- YOUR CODE BELOW ---",
        "# Your code here",
        "### your code goes here ###",
        "# Write your answer below.",
        "# TODO: your turn",
        "# Find the mean. <your code>",
        "# BEGIN YOUR CODE",
        "# Replace this with your solution",
        "# TODO: set your rate\nrate = None",
    ] {
        assert!(has_blank(marker), "{marker}");
    }
    for mention in [
        "# Now run your code on the real data",
        "# Check your code here against the reference",
        "# Your code should print 3",
        "# Test your solution",
        "# TODO: check your paths",
        "# Compare your answer with this\ndef reference(): return 3",
    ] {
        assert!(!has_blank(mention), "{mention}");
    }
}

#[test]
fn tests_under_a_new_heading_must_use_the_exercises_names() {
    let are_its_tests = |tests: &str| {
        let stub = code("import math\n# YOUR CODE HERE\ndef f(): pass");
        let lesson = Lesson::new(notebook(&[code("def g(): return f()"), stub, md("## Next"), code(tests)]));
        exercise::all(&lesson)[0].tests_in.is_some()
    };
    assert_eq!(["assert f()", "assert g()", "assert answer"].map(are_its_tests), [true; 3]);
    assert_eq!(["x = 4\nassert x == 5", "assert math.pi == int(3)"].map(are_its_tests), [false; 2]);
}

#[test]
fn only_the_set_up_of_a_stub_runs_before_its_solution() {
    let set_up = |stub: &str, solution: &str| {
        let cells = [code("data = [1]"), code(stub), code(&format!("# SOLUTION\n{solution}")), code("print(later)")];
        let set_up = exercise::all(&Lesson::new(notebook(&cells))).remove(0).set_up.unwrap();
        set_up
            .lines()
            .filter(|line| !line.starts_with(['#', ' ']) && !line.starts_with("pass"))
            .collect::<Vec<_>>()
            .join("; ")
    };
    assert_eq!(set_up("seed(0)\n# YOUR CODE\ndata = ...", "data = data * 2"), "seed(0)");
    assert_eq!(
        set_up("# YOUR CODE\nimport os\ndata.append(None)\nlater = 1", "data.append(2)"),
        "import os; later = 1"
    );
    assert_eq!(set_up("# YOUR CODE\nk = 3\nn = k\nwhile n:\n  pass", "while n: n -= 1"), "k = 3; n = k");
    assert_eq!(set_up("# YOUR CODE\nx = 0\n# END YOUR CODE\nseed(0)\nprint(x)", "x = 1"), "seed(0)");
    assert_eq!(set_up("x = input()  # your code here\nseed(0)", "x = 1"), "seed(0)");
    assert_eq!(set_up("def f(x):\n  # YOUR CODE\n  pass\nseed(0)\nf(data)", "def f(x): return x"), "seed(0)");
    assert_eq!(set_up("k = 3\n# YOUR CODE\nx = ", "x = k"), "k = 3");
}

#[test]
fn a_declaration_is_read_without_the_words_around_it() {
    let declared =
        |comment: &str, tag: &str| Lesson::new(notebook(&[code(comment).tagged(tag)])).role(0).expectation().clone();
    for comment in ["# Raises a KeyError", "# Expected: this raises KeyError", "# This should raise `KeyError`!"] {
        assert_eq!(declared(comment, "raises-exception"), Expectation::Raises(Some("KeyError".into())), "{comment}");
    }
    for (note, result) in [
        ("False (floats)", "False"),
        ("False (surprise!)", "False"),
        ("(1, 2) (a tuple, not a list)", "(1, 2)"),
        ("shape (3, 4)", "shape (3, 4)"),
        ("[1, 2] but we wanted [1]", "[1, 2]"),
    ] {
        assert_eq!(declared(&format!("x # → {note}"), "wrong-result"), Expectation::Gives(vec![result.into()]));
    }
}

#[test]
fn a_declared_result_must_be_there_whole() {
    for (output, declared) in
        [("10", "1"), ("-5", "5"), ("0.55", "0.5"), ("1.5", "1"), ("1.5", "5"), ("NoneType", "None")]
    {
        assert!(!shows(output, declared), "{declared} in {output}");
    }
    for (output, declared) in [("10 1\n", "1"), ("It is 5.", "5"), ("x=[1,\n 2]", "[1, 2]"), ("0.3333", "0.33...")] {
        assert!(shows(output, declared), "{declared} in {output}");
    }
}
