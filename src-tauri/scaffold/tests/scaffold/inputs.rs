use arcwright_notebook::testing::{code, md};
use arcwright_scaffold::{Misconception, Pass, PassInputs, Spec, audit, candidates, report};

use crate::{assert_has, lesson, spec, try_apply};

#[test]
fn a_spec_is_one_scaffold_a_list_or_a_list_under_a_key() {
    for text in ["pass: strategy", "- pass: strategy", "scaffolds:\n  - pass: strategy", r#"[{"pass": "strategy"}]"#] {
        let passes: Vec<Pass> = Spec::read_all(text).unwrap().iter().map(Spec::pass).collect();
        assert_eq!(passes, [Pass::Strategy], "{text}");
    }
}

#[test]
fn a_value_keeps_the_spelling_that_it_was_written_in() {
    for written in ["1.0", "3.10", "1e3", "007", "True", "no", "99999999999999999999"] {
        let Spec::Failure(failure) = spec(&format!("{{pass: failure, gives: {written}, code: {written}}}")) else {
            panic!()
        };
        assert_eq!([failure.gives, failure.code], [written, written]);
        let text = format!("{{pass: skeleton, sample: {written}, components: [{{value: {written}}}]}}");
        let Spec::Skeleton(skeleton) = spec(&text) else { panic!() };
        assert_eq!([&skeleton.sample, &skeleton.components[0].value], [written, written]);
        assert_eq!(Misconception::from_yaml(&format!("- {{name: a, gives: {written}}}")).unwrap()[0].gives, written);
    }
}

#[test]
fn a_wrong_output_of_3_10_reaches_the_cell_as_3_10() {
    let text = "pass: failure\nafter: 1\ncode: print(\"3.10\")\ngives: 3.10\nquestion: Which version?\nfix: print(1)\nname: versions";
    let applied = try_apply(&lesson(&[md("# Versions")]), &spec(text)).unwrap();
    assert_has(&applied.notebook.to_text(), r#""gives": "3.10""#);
}

#[test]
fn a_spec_that_cannot_be_read_says_why() {
    for (text, why) in [
        ("", "no scaffold"),
        ("pass: magic", "magic"),
        ("{pass: failure, fix: [1]}", "in quotes"),
        ("{pass: strategy, afer: 1}", "afer"),
    ] {
        assert_has(&Spec::read_all(text).unwrap_err(), why);
    }
}

#[test]
fn a_spec_that_does_not_fit_the_lesson_is_refused() {
    let lesson = lesson(&[md("# Waves"), code("x = 1"), code("x")]);
    let failure = "pass: failure, question: q, name: name";
    let skeleton = |first: &str| {
        format!(
            "pass: skeleton, name: s, sample: 1, components: [{{real_behavior: r, {first}}}, {{name: b, real_behavior: r}}]"
        )
    };
    for (fields, why) in [
        ("pass: strategy, after: 9".into(), "there is no cell 9"),
        ("pass: optional, title: t".into(), "count from 1"),
        ("pass: optional, title: t, from: 2, to: 2, bonus: true".into(), "cell 3 needs `x`"),
        ("pass: optional, title: '?', from: 3, to: 3, bonus: true".into(), "needs a word"),
        (format!("{failure}, raises: E, run_cell: 0, fix: f"), "cell 0 is not a Python cell"),
        (format!("{failure}, raises: E, run_cell: 3, fix_cell: 2"), "must come after"),
        (format!("{failure}, raises: it breaks, code: c, fix: f"), "not the name of an exception"),
        (format!("{failure}, raises: E, code: c, fix: 'f('"), "does not parse"),
        (skeleton("name: b"), "there twice"),
        (skeleton("name: class"), "does not parse"),
        (skeleton("name: a, section: Nowhere"), "no section"),
        (skeleton("name: a, stub: own, value: 'def c(x): return x'"), "must define `a`"),
        (skeleton("name: A, class: {init: size}"), "takes arguments"),
        (skeleton("name: a") + ", system: 'a('", "the system does not parse"),
    ] {
        assert_has(&try_apply(&lesson, &spec(&format!("{{{fields}}}"))).unwrap_err(), why);
    }
}

#[test]
fn a_log_reads_the_same_in_markdown_and_in_yaml() {
    let markdown = "# Log\n\n## Aliasing\n\nAssigning copies a list.\n\n```python\nb = a\n```\n\n- **Output:** `[1]`\n\
        - **Question:** Who changed it?\n\n```python\nb = a[:]\n```\n";
    let yaml = "- concept: Aliasing\n  belief: Assigning copies a list.\n  code: b = a\n  output: '[1]'\n  \
        question: Who changed it?\n  fix: b = a[:]\n";
    assert_eq!(Misconception::from_markdown(markdown), Misconception::from_yaml(yaml).unwrap());
}

#[test]
fn a_logged_misconception_goes_after_the_code_that_it_needs() {
    let misconceptions = Misconception::from_yaml("- {name: Aliasing, code: b = a}").unwrap();
    let lesson = lesson(&[md("# Lists"), code("a = []"), md("More")]);
    let found = candidates(&lesson, &PassInputs { misconceptions, ..PassInputs::default() });
    assert_eq!((found[0].id.as_str(), found[0].cell), ("failure-aliasing", 2));
}

#[test]
fn a_logged_misconception_that_matches_nothing_goes_after_the_last_code() {
    let misconceptions = Misconception::from_yaml("- {name: Aliasing, code: 1 / 0}").unwrap();
    let lesson = lesson(&[md("A banner"), md("# Lists"), code("a = []"), md("## Summary")]);
    assert_eq!(candidates(&lesson, &PassInputs { misconceptions, ..PassInputs::default() })[0].cell, 3);
}

#[test]
fn half_written_scaffolds_are_still_audited_and_reported() {
    let header = "| Component | Stub Behavior | Real Behavior | Section |\n|-|-|-|-|\n";
    for cells in [
        vec![],
        vec![md(header)],
        vec![md(&format!("{header}|\n| é \\\n\nFill-in order\n\n1.\n2. é")), code("def é(")],
        vec![md("### [END OPTIONAL DEPTH]"), md("### [OPTIONAL DEPTH]")],
        vec![md("## How to use this notebook"), md("> **Troubleshooting**")],
        vec![code("# Designed failure")],
        vec![code("class DummyA: pass\nclass DummyB: pass"), code("class A: pass")],
        vec![code("def f(xs):\r\n    if not xs: return 'é'\r\n    try: return xs[0]\r\n    except KeyError: pass")],
    ] {
        let (lesson, inputs) = (lesson(&cells), PassInputs::default());
        assert_eq!(audit::audit(&lesson, &inputs, &candidates(&lesson, &inputs)).len(), 6);
        assert_has(&report(&lesson, &inputs), "# Scaffold report");
    }
}
