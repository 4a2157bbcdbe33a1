use arcwright_export::student::{export, hidden_names};
use arcwright_lesson::{Lesson, warning};
use arcwright_notebook::testing::{Sketch, code, md, notebook, sketch};
use arcwright_notebook::{CellKind, Notebook};
use serde_json::json;

const STUB: &str = "def double(n):\n    # YOUR CODE HERE\n    pass";
const NBGRADER_STUB: &str = "# YOUR CODE HERE\nraise NotImplementedError()";

fn raw(source: &str) -> Sketch {
    Sketch { kind: CellKind::Raw, ..md(source) }
}

/// Every answer in these tests holds 4217, so no copy may.
#[track_caller]
fn copy_of(master: Notebook) -> Notebook {
    let text = export(&Lesson::new(master)).unwrap().text;
    assert!(!text.contains("4217"), "{text}");
    Notebook::read(text.as_bytes()).unwrap()
}

#[track_caller]
fn check(master: &[Sketch], copy: &[Sketch]) {
    assert_eq!(sketch(&copy_of(notebook(master))), copy);
}

#[track_caller]
fn check_stop(master: &[Sketch], start: &str) {
    let reason = export(&Lesson::new(notebook(master))).expect_err(start);
    assert!(reason.starts_with(start), "{reason}");
}

fn warnings(master: &[Sketch]) -> String {
    warning::texts(&export(&Lesson::new(notebook(master))).unwrap().warnings).join("\n")
}

#[test]
fn an_nbgrader_answer_without_delimiters_becomes_a_stub() {
    let mut master =
        notebook(&[code("ans = 4217"), md("It is 4217."), code("### BEGIN HIDDEN TESTS\n4217\n### END HIDDEN TESTS")]);
    for (cell, solution) in master.cells.iter_mut().zip([true, true, false]) {
        *cell = cell.with(&["metadata", "nbgrader"], Some(&json!({"solution": solution, "checksum": "4217"})));
    }
    let copy = copy_of(master);
    assert_eq!(sketch(&copy), [code(NBGRADER_STUB), md("YOUR ANSWER HERE"), code("")]);
    assert_eq!(copy.cells[0].metadata()["nbgrader"], json!({"solution": true}));
}

#[test]
fn regions_go_and_what_is_around_them_stays() {
    check(
        &[
            code("def f():\n    ### BEGIN SOLUTION\n    return 4217\n    ### END SOLUTION\nf()"),
            code("assert f()\r\n### BEGIN HIDDEN TESTS\r\nassert f() == 4217\r\n### END HIDDEN TESTS\r\n"),
            md("Why?\n=== BEGIN MARK SCHEME ===\n4217\n=== END MARK SCHEME ===\nBe brief."),
            code(
                "# BEGIN SOLUTION NO PROMPT\nx = 4217\n# END SOLUTION\n\"\"\" # BEGIN PROMPT\nx = ...\n\"\"\"; # END PROMPT",
            ),
        ],
        &[
            code("def f():\n    # YOUR CODE HERE\n    raise NotImplementedError()\nf()"),
            code("assert f()"),
            md("Why?\nBe brief."),
            code("x = ..."),
        ],
    );
}

#[test]
fn a_marked_line_keeps_only_its_target() {
    check(&[code("k = 4217  # SOLUTION")], &[code("k = ...")]);
    check(
        &[code(
            "def f():\n    a, b = 4217, 1 # SOLUTION\n    g(n=4217) # SOLUTION\n    h(4217) # SOLUTION NO PROMPT\nseed(4217) # SEED",
        )],
        &[code("def f():\n    a, b = ...\n    ...")],
    );
}

#[test]
fn a_misspelt_mark_stops_the_export() {
    check_stop(&[md("a"), code("### BEGIN SOLUTON\nk = 4217\n### END SOLUTION")], "cell 2: “### BEGIN SOLUTON”");
    for line in [
        "### BEGIN SOLUTION",
        "### END SOLUTION",
        "### BEIGN SOLUTION",
        "# solution starts here",
        "### BEGIN HIDEN TESTS",
        "### BEGIN ANSWER",
        "# SOLUTON",
        "# to_remov solution",
        "j = 1 # SOLUTOIN",
        "j = 1 # solution",
        "j = 1 ### BEGIN SOLUTION",
        "#@title Click to see a solution",
        "# %load solutions/k.py",
    ] {
        check_stop(&[code(&format!("{line}\nk = 4217"))], &format!("cell 1: “{line}”"));
    }
}

#[test]
fn a_mark_of_unclear_reach_stops_the_export() {
    check_stop(&[code("k = f(\n    4217,\n    1)  # SOLUTION")], "cell 1: “1) # SOLUTION” marks only a part");
    check_stop(&[code("if k:  # SOLUTION\n    j = 4217")], "cell 1: “if k:");
    check_stop(&[code("def f():\n    # SOLUTION\n    return 4217")], "cell 1: “# SOLUTION” does not say");
    check_stop(&[raw("# BEGIN SOLUTION"), code("k = 4217")], "cell 1: “# BEGIN SOLUTION” has no END");
    check_stop(&[md("```\nBEGIN QUESTION\nname: a\n```"), code("k = 4217")], "cell 1: “BEGIN QUESTION”");
}

#[test]
fn what_looks_like_an_unmarked_answer_stops_the_export() {
    check_stop(&[code(STUB), code("def double(n):\n    return 4217")], "cell 2: “double”");
    check_stop(&[code(&format!("{STUB}\n# def double(n):\n#     return 4217"))], "cell 1: “double”");
    check_stop(&[code(STUB), code("# Answer: 4217")], "cell 2: “# Answer");
    check_stop(&[code(STUB), md("<details><summary>Show answer</summary>4217</details>")], "cell 2: “<details>");
    check_stop(&[md("## Exercise 1"), md("### Solution"), code("4217")], "cell 2: “### Solution”");
    check_stop(&[md("```python\n# --- SOLUTION ---\nk = 4217\n```")], "cell 1: “# --- SOLUTION");
    check_stop(&[code("k = 4217").tagged("answer")], "cell 1: “answer”");
}

#[test]
fn teaching_text_that_speaks_of_solutions_stays() {
    let lesson = [
        md("## The exact solution\nWrite `### BEGIN SOLUTION` above it.\n\n**Solution:** restart."),
        code("# Plot the solution\nend(solution)\nr = n % solution\n# start resolution\n# hidden layer"),
        code("### BEGIN SOLUTION").tagged("student-keep"),
    ];
    check(&lesson, &lesson);
    assert!(warnings(&lesson).starts_with("no solution is marked"));
}

#[test]
fn a_commented_out_answer_goes_and_its_stub_stays() {
    for answer in ["# ┌──\n# │ def double(n):\n# │     return 4217\n# └──", "# def double(n):\n\n#     return 4217"]
    {
        let master = [code(&format!("{STUB}\n\n# >>> SOLUTION\n{answer}\nTABLE = [double]"))];
        check(&master, &[code(&format!("{STUB}\n\nTABLE = [double]"))]);
        assert_eq!(hidden_names(&Lesson::new(notebook(&master))), ["double"]);
    }
    check(&[code(&format!("{STUB}\n# >>> SOLUTION\n# It is 4217, of course."))], &[code(STUB)]);
}

#[test]
fn a_solution_cell_leaves_its_tests() {
    let answer = "# --- SOLUTION ---\nimport math\ndef double(n):\n    return 4217\n";
    let tests = "# Test\nassert double(1) == math.floor(2)\nprint('ok')";
    check(
        &[md("## Exercise 1"), code(STUB), code(&format!("{answer}{tests}"))],
        &[md("## Exercise 1"), code(STUB), code(&format!("import math\n{tests}"))],
    );
    check(
        &[code(&format!("{STUB}\n{answer}got = double(1)\nprint(4217)\nassert got == 2"))],
        &[code(&format!("{STUB}\ngot = double(1)\nassert got == 2"))],
    );
    check(&[code(STUB), code("double = 4217").tagged("solution"), md("4217").tagged("solution")], &[code(STUB)]);
}

#[test]
fn an_answer_does_not_pass_for_a_test() {
    let stub = "t = ...  # your code here";
    for answer in ["a = 1\n# Test statistic\nt = 4217", "a = 1\n# Check\nt = 4217", "u = 4217\nt = u"] {
        check(&[code(stub), code(&format!("# SOLUTION\n{answer}\nassert t > 0"))], &[code(stub), code("assert t > 0")]);
    }
    let looped = [code(stub), code("# SOLUTION\nfor t in [4217]:\n    assert t")];
    check(&looped, &[code(stub)]);
    assert!(warnings(&looped).starts_with("cell 2: an assertion went with the solution"));
}

#[test]
fn otter_blocks_leave_the_question_and_its_visible_tests() {
    check(
        &[
            raw("# ASSIGNMENT CONFIG\nseed: 4217"),
            raw("# BEGIN QUESTION\nname: q1"),
            md("Find k."),
            raw("# BEGIN SOLUTION"),
            code("k = 4217 # SOLUTION"),
            md("Because 4217."),
            code("print(4217)"),
            raw("# END SOLUTION"),
            raw("# BEGIN TESTS"),
            code("k > 0"),
            code("# HIDDEN\nk == 4217"),
            code("\"\"\" # BEGIN TEST CONFIG\nhidden: true\n\"\"\" # END TEST CONFIG\nk == 4217"),
            raw("# END TESTS"),
            raw("# END QUESTION"),
        ],
        &[md("Find k."), code("k = ..."), md("YOUR ANSWER HERE"), code(NBGRADER_STUB), code("k > 0")],
    );
}

#[test]
fn neuromatch_cells_go_whole() {
    check(
        &[
            code(STUB),
            code("# to_remove solution\ndef double(n):\n  return 4217"),
            code("#to_remove explanation\n'4217'"),
        ],
        &[code(STUB)],
    );
}

#[test]
fn other_languages_use_their_own_comments() {
    for (language, master, copy) in [
        (
            "javascript",
            "// BEGIN SOLUTION\nf(4217)\n// END SOLUTION\nlet k = 4217; // SOLUTION",
            "// YOUR CODE HERE\nlet k = ...",
        ),
        ("javascript", "// TODO\n// --- SOLUTION ---\nk = 4217\n// Test\nassert(k)", "// TODO\n// Test\nassert(k)"),
        ("R", "k <- 4217 # SOLUTION", "k <- NULL # YOUR CODE HERE"),
        ("octave", "% BEGIN SOLUTION\nk = 4217\n% END SOLUTION", "% YOUR CODE HERE"),
    ] {
        let mut master = notebook(&[code(master)]);
        master.set(&["metadata", "kernelspec", "language"], Some(&json!(language)));
        assert_eq!(sketch(&copy_of(master)), [code(copy)]);
    }
}

#[test]
fn outputs_counts_widget_state_and_attachments_are_cleared() {
    let prose = "![](attachment:ask.png)\nBEGIN SOLUTION\n![](attachment:answer.png)\nEND SOLUTION";
    let mut master = notebook(&[code("k = 4217 # SOLUTION"), code("k"), md(prose)]);
    master.set(&["metadata", "widgets"], Some(&json!({"state": {"value": 4217}})));
    master.cells[0] = master.cells[0].with(&["metadata", "original"], Some(&json!("k = 4217")));
    master.cells[1] = master.cells[1]
        .with(&["outputs"], Some(&json!([{"output_type": "stream", "name": "stdout", "text": "4217"}])))
        .with(&["execution_count"], Some(&json!(2)))
        .with(&["metadata", "colab"], Some(&json!({"referenced_widgets": ["4217"]})));
    master.cells[2] = master.cells[2].with_attachment("ask.png", "image/png", "AAAA").with_attachment(
        "answer.png",
        "image/png",
        "4217",
    );
    let copy = copy_of(master);
    assert!(copy.cells.iter().all(|cell| !cell.has_outputs() && cell.execution_count().is_none()));
    assert_eq!(copy.cells[2].attachment_names(), ["ask.png"]);
}

#[test]
fn the_master_keeps_its_solutions() {
    let lesson = Lesson::new(notebook(&[code("k = 4217  # SOLUTION")]));
    let before = lesson.notebook().to_text();
    assert!(!export(&lesson).unwrap().text.contains("4217"));
    assert!(before.contains("4217") && lesson.notebook().to_text() == before);
}

#[test]
fn hidden_names_are_the_definitions_that_lose_their_body() {
    let given = "def given():\n    return 1";
    let lesson = Lesson::new(notebook(&[
        code(&format!("{given}\n{STUB}")),
        code(&format!("# SOLUTION\n{given}\ndef double(n):\n    return 2 * n")),
        code("def shown(): pass\nclass Part:\n    size = 3 # SOLUTION"),
        code("def doubtful():\n    ### BEGIN SOLUTON\n    return 3"),
    ]));
    assert_eq!(hidden_names(&lesson), ["double", "Part", "doubtful"]);
}

#[test]
fn no_mix_of_marks_panics_or_shows_a_marked_line() {
    let lines = [
        "# SOLUTION\n",
        "  # SOLUTION\r\n",
        "# BEGIN SOLUTION\n",
        "# END SOLUTION\n",
        "é = 4217 # SOLUTION\n",
        "# └é\n",
        "def é(:\n",
        "# Test\n",
        "%%time\n",
        "\u{a0}# TODO\r",
        "\"\"\"\n",
    ];
    for pick in 0..lines.len().pow(3) {
        let source: String = (0..3).map(|place| lines[pick / lines.len().pow(place) % lines.len()]).collect();
        let lesson = Lesson::new(notebook(&[code(&source)]));
        assert!(hidden_names(&lesson).iter().all(|name| source.contains(name)));
        if let Ok(copy) = export(&lesson) {
            assert!(!copy.text.contains("= 4217"), "{source:?}");
        }
    }
}

#[test]
fn hidden_names_include_values() {
    let lesson = Lesson::new(notebook(&[code("min = 10"), code("import os # SOLUTION\nn = 1 # SOLUTION\nm = 2")]));
    assert_eq!(hidden_names(&lesson), ["n"]);
}

#[test]
fn an_otter_test_is_hidden_by_that_word_anywhere_in_its_first_comment() {
    let (shown, layer) = (code("# small input\nk > 0"), code("# hidden layer\nh = 3"));
    let hidden = code("# Edge case (hidden)\nk == 4217");
    check(&[raw("# BEGIN TESTS"), hidden, shown.clone(), raw("# END TESTS"), layer.clone()], &[shown, layer]);
}

#[test]
fn otter_ignores_markdown_cells_too() {
    check(&[md("## Ignore ##\nGraders: 4217"), md("## Ignore\nthe noise")], &[md("## Ignore\nthe noise")]);
}

#[test]
fn a_neuromatch_title_can_mark_the_solution() {
    for title in ["#@title Solution", "# @title Solution {display-mode: \"form\"}", "# @title Doubling to_remove"] {
        check(&[code(STUB), code(&format!("{title}\nk = 4217"))], &[code(STUB)]);
    }
}

#[test]
fn a_solution_heading_that_is_folded_shut_stops_the_export() {
    let open = notebook(&[md("Why does the loss rise?"), md("## Solution"), code("rate = 4217")]);
    assert!(export(&Lesson::new(open.clone())).is_ok());
    let (mut colab, mut lab) = (open.clone(), open);
    colab.set(&["metadata", "colab"], Some(&json!({"collapsed_sections": ["a"]})));
    colab.cells[1] = colab.cells[1].with(&["metadata", "id"], Some(&json!("a")));
    lab.cells[1] = lab.cells[1].with(&["metadata", "jp-MarkdownHeadingCollapsed"], Some(&json!(true)));
    for master in [colab, lab] {
        assert!(export(&Lesson::new(master)).unwrap_err().starts_with("cell 2: “## Solution”"));
    }
}

#[test]
fn otters_marks_may_stand_in_fences() {
    let fenced = |text: &str| md(&format!("```otter\n{text}\n```"));
    let question = [fenced("# BEGIN QUESTION\nname: q1"), md("Find k."), fenced("# END QUESTION")];
    check(&[&[fenced("# ASSIGNMENT CONFIG\nseed: 4217")], &question[..]].concat(), &[md("Find k.")]);
}

#[test]
fn a_wrong_end_is_named_rather_than_the_begin_above_it() {
    check_stop(
        &[code("### BEGIN SOLUTION\nk = 4217\n### END HIDDEN TESTS")],
        "cell 1: “### END HIDDEN TESTS” has no BEGIN",
    );
}
