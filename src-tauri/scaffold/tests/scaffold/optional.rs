use arcwright_lesson::Lesson;
use arcwright_notebook::CellKind;
use arcwright_notebook::testing::{Sketch, code, md};
use arcwright_scaffold::{Pass, PassInputs, unmark};

use crate::{apply, assert_has, audit_text, found, ids, lesson, sources, spec, try_apply};

fn waves(last: &str) -> Lesson {
    lesson(&[
        md("# Waves"),
        code("heights = []"),
        code("heights.append(2)"),
        code("unrelated = 1"),
        md("## Aside: Tides"),
        code("top = max(heights)"),
        md("## Breaking"),
        code(last),
    ])
}

#[test]
fn a_tangent_is_marked_and_unmarked_without_a_trace() {
    let before = waves("heights");
    let after = apply(&before, &found(&before, Pass::Optional)[0].spec);
    assert_has(sources(&after)[4], "## [OPTIONAL DEPTH]\n");
    assert_eq!(sources(&after).concat().matches("Tides").count(), 1);
    assert_eq!(sources(&after)[7], "## [END OPTIONAL DEPTH]");
    assert!(ids(&after, Pass::Optional).is_empty());
    assert_eq!(unmark(&after, 6).unwrap().to_text(), before.notebook().to_text());
}

#[test]
fn a_marker_has_the_title_unless_the_heading_under_it_does() {
    let marked = |title: &str| spec(&format!("{{pass: optional, from: 5, to: 6, title: {title}}}"));
    assert_has(sources(&apply(&waves("heights"), &marked("The moon")))[4], "## [OPTIONAL DEPTH] The moon\n");
    let once = apply(&waves("heights"), &marked("Tides"));
    assert_eq!(sources(&apply(&once, &marked("Tides"))), sources(&once));
}

#[test]
fn a_tangent_that_later_code_needs_is_not_suggested_and_is_a_finding_if_marked() {
    assert!(ids(&waves("top"), Pass::Optional).is_empty());
    let after = apply(&waves("top"), &spec("{pass: optional, from: 5, to: 6, title: Tides}"));
    assert_has(&audit_text(&after, Pass::Optional), "`top` is defined only in optional depth");
}

#[test]
fn a_bonus_notebook_takes_what_its_functions_would_need_if_called() {
    let before = lesson(&[code("import math"), code("def root(x):\n    return math.sqrt(x)")]);
    let applied = try_apply(&before, &spec("{pass: optional, from: 2, to: 2, title: Roots, bonus: true}")).unwrap();
    assert_eq!(applied.bonus.unwrap().1.cells[1].source(), "import math");
}

#[test]
fn an_answer_stays_one_in_a_bonus_notebook() {
    let raw = |source: &str| Sketch { kind: CellKind::Raw, ..md(source) };
    let before =
        lesson(&[code("n = 2"), raw("# BEGIN SOLUTION"), code("k = 4217"), raw("# END SOLUTION"), code("k * n")]);
    let applied = try_apply(&before, &spec("{pass: optional, from: 5, to: 5, title: Twice, bonus: true}")).unwrap();
    let bonus = Lesson::new(applied.bonus.unwrap().1);
    assert_eq!(sources(&bonus)[1..], ["n = 2", "k = 4217", "k * n"]);
    assert_eq!([1, 2, 3].map(|cell| bonus.role(cell).holds_answer()), [false, true, false]);
}

#[test]
fn a_bonus_notebook_takes_just_the_code_that_it_needs() {
    let (before, split) = (waves("heights"), spec("{pass: optional, from: 5, to: 6, title: Tides, bonus: true}"));
    let (name, bonus) = try_apply(&before, &split).unwrap().bonus.unwrap();
    assert_eq!(name, "3-bonus-tides.ipynb");
    assert_eq!(
        sources(&Lesson::new(bonus))[1..],
        ["heights = []", "heights.append(2)", "## Aside: Tides", "top = max(heights)"]
    );
    assert_eq!(
        sources(&apply(&before, &split))[4..6],
        ["*Optional:* [Tides](3-bonus-tides.ipynb) goes deeper.", "## Breaking"]
    );
}

#[test]
fn a_bonus_notebook_is_named_as_its_lesson_is_numbered() {
    let split = spec("{pass: optional, from: 5, to: 6, title: Tides, bonus: true}");
    for (stem, expected) in [
        ("week3-waves", "week3-bonus-tides.ipynb"),
        ("chap03", "chap03-bonus-tides.ipynb"),
        ("0.2-waves", "0.2-bonus-tides.ipynb"),
        ("waves", "00-bonus-tides.ipynb"),
    ] {
        let inputs = PassInputs { stem: stem.into(), ..PassInputs::default() };
        assert_eq!(split.apply(&waves("heights"), &inputs).unwrap().bonus.unwrap().0, expected);
    }
}

#[test]
fn a_bonus_notebook_that_is_linked_under_another_number_is_not_split_out_again() {
    let before = lesson(&[md("*Optional:* [Tides](03-bonus-tides.ipynb) goes deeper."), code("x = 1")]);
    let applied = try_apply(&before, &spec("{pass: optional, from: 2, to: 2, title: Tides, bonus: true}")).unwrap();
    assert!(applied.bonus.is_none());
}

#[test]
fn a_bonus_notebook_takes_settings_and_leaves_skipped_cells() {
    let before = lesson(&[
        code("import os\nname = 'A'"),
        code("os.environ[name] = '1'"),
        code("name = 'B'").tagged("skip-execution"),
        code("os.environ[name]"),
    ]);
    let applied = try_apply(&before, &spec("{pass: optional, from: 4, to: 4, title: Tides, bonus: true}")).unwrap();
    assert_eq!(
        sources(&Lesson::new(applied.bonus.unwrap().1))[1..],
        ["import os\nname = 'A'", "os.environ[name] = '1'", "os.environ[name]"]
    );
}
