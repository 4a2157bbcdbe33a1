use arcwright_lesson::restructure::Move;
use arcwright_lesson::{Lesson, Place, warning};
use arcwright_notebook::testing::{code, md};
use arcwright_scaffold::skeleton::{SkeletonSpec, Stub, follow};
use arcwright_scaffold::{Pass, PassInputs, Spec};

use crate::{apply, assert_has, audit_text, found, ids, lesson, sources, spec, try_apply};

const SPEC: &str = r#"
pass: skeleton
name: Mill
after: 1
sample: "[1, 2]"
components:
  - {name: wash, real_behavior: 'Drops a | b, `c` and \d', section: Washing, reason: It comes first}
  - {name: grind, real_behavior: Halves, section: Grinding, stub: zeros, value: "(2, len(x))"}
"#;
const TABLE: usize = 1;
const STUBS: usize = 2;
const FILL_IN: usize = 5;

fn mill() -> Lesson {
    apply(&lesson(&[md("# Mill"), md("## Washing"), md("## Grinding")]), &spec(SPEC))
}

fn grid(lesson: &Lesson) -> SkeletonSpec {
    SkeletonSpec::read(lesson, &lesson.scaffolds().skeletons[0])
}

fn regenerated(lesson: &Lesson, change: impl FnOnce(&mut SkeletonSpec)) -> Lesson {
    let mut spec = grid(lesson);
    change(&mut spec);
    lesson.after(try_apply(lesson, &Spec::Skeleton(spec)).unwrap().notebook)
}

/// The lesson after the author has typed in a cell.
fn typed(lesson: &Lesson, cell: usize, old: &str, new: &str) -> Lesson {
    let mut notebook = lesson.notebook().clone();
    assert_has(notebook.cells[cell].source(), old);
    notebook.cells[cell] = notebook.cells[cell].with_source(&notebook.cells[cell].source().replacen(old, new, 1));
    lesson.after(follow(lesson, notebook))
}

fn names(lesson: &Lesson) -> Vec<String> {
    grid(lesson).components.into_iter().map(|row| row.name).collect()
}

#[test]
fn each_component_gets_a_stub_a_fill_in_and_a_rerun() {
    let mill = mill();
    assert_eq!(
        sources(&mill)[STUBS],
        "import numpy as np\n\n\ndef wash(x):\n    return x\n\n\ndef grind(x):\n    return np.zeros((2, len(x)))\n\n\n\
         def run_mill(x):\n    x = wash(x)\n    x = grind(x)\n    return x"
    );
    let rows = &mill.scaffolds().skeletons[0].rows;
    assert_eq!(rows.iter().map(|it| (it.real, it.rerun)).collect::<Vec<_>>(), [(Some(5), Some(6)), (Some(8), Some(9))]);
    assert!(mill.scaffolds().faults.is_empty());
}

#[test]
fn the_grid_reads_back_what_was_written_and_writes_it_unchanged() {
    let mill = mill();
    let rows = grid(&mill).components;
    assert_eq!(
        (rows[0].real_behavior.as_str(), rows[0].reason.as_str()),
        (r"Drops a | b, `c` and \d", "It comes first")
    );
    assert_eq!((rows[1].stub, rows[1].value.as_str()), (Stub::Zeros, "2, len(x)"));
    assert_eq!(regenerated(&mill, |_| {}).notebook().to_text(), mill.notebook().to_text());
}

#[test]
fn a_rename_in_the_table_the_stubs_or_a_fill_in_reaches_the_others() {
    for (cell, old, new) in
        [(TABLE, "`wash`", "`rinse`"), (STUBS, "def wash", "def rinse"), (FILL_IN, "def wash", "def rinse")]
    {
        let after = typed(&mill(), cell, old, new);
        assert_eq!(names(&after), ["rinse", "grind"]);
        assert!(!sources(&after).concat().contains("wash"), "{:#?}", sources(&after));
    }
}

#[test]
fn a_half_typed_cell_changes_no_other() {
    let (before, after) = (mill(), typed(&mill(), STUBS, "def wash(x):", "def wash(x"));
    assert_eq!(sources(&after)[TABLE], sources(&before)[TABLE]);
    assert_eq!(sources(&after)[STUBS + 1..], sources(&before)[STUBS + 1..]);
}

#[test]
fn the_table_follows_a_moved_section_and_a_renamed_heading() {
    let mill = mill();
    let moved = Move::section(&mill, 2, Place::before(4)).apply(&mill).unwrap().notebook;
    let after = mill.after(follow(&mill, moved));
    assert_eq!(names(&after), ["grind", "wash"]);
    assert_has(sources(&after)[STUBS], "x = wash(x)\n    x = grind(x)");
    assert_has(sources(&typed(&mill, 4, "Washing", "Rinsing"))[TABLE], "| Rinsing |");
}

#[test]
fn changing_one_row_keeps_the_code_that_the_author_edited() {
    let edited = typed(
        &typed(&mill(), STUBS, "    return x", "    return list(x)  # mine"),
        FILL_IN,
        "return x",
        "return x[1:]",
    );
    let after = regenerated(&edited, |spec| {
        spec.components[0].real_behavior = "Drops one".into();
        (spec.components[1].stub, spec.components[1].value) = (Stub::Constant, "7".into());
    });
    assert_has(sources(&after)[STUBS], "return list(x)  # mine\n\n\ndef grind(x):\n    return 7");
    assert_eq!(sources(&after)[FILL_IN], sources(&edited)[FILL_IN]);
}

#[test]
fn the_first_spec_again_does_not_undo_an_edit() {
    let edited = typed(&mill(), STUBS, "    return x", "    return list(x)");
    assert_eq!(sources(&apply(&edited, &spec(SPEC))), sources(&edited));
}

#[test]
fn a_removed_row_takes_its_to_do_along_but_not_the_authors_code() {
    let with_third = |lesson: &Lesson| {
        regenerated(lesson, |spec| (spec.components[0].name, spec.components[0].was) = ("sift".into(), None))
    };
    assert!(!sources(&with_third(&mill())).concat().contains("wash"));
    let kept = with_third(&typed(&mill(), FILL_IN, "return x", "return x[1:]"));
    assert_has(&sources(&kept).concat(), "def wash(x):\n    return x[1:]");
}

#[test]
fn a_new_section_takes_the_fill_in_and_its_rerun() {
    let after = regenerated(&mill(), |spec| spec.components[0].section = "Grinding".into());
    assert_eq!(sources(&after)[4..6], ["## Washing", "## Grinding"]);
    assert!(after.scaffolds().skeletons[0].rows.iter().all(|row| row.rerun == row.real.map(|cell| cell + 1)));
}

#[test]
fn a_name_that_is_defined_too_late_is_pointed_out() {
    let lesson = lesson(&[md("# Mill"), md("## Washing"), code("wheat = [1]"), md("## Grinding")]);
    let applied = try_apply(&lesson, &spec(&SPEC.replace("[1, 2]", "wheat"))).unwrap();
    assert_eq!(warning::texts(&applied.remarks), ["the skeleton uses `wheat`, which no cell above it defines"]);
}

fn system(root: &str, body: &str) -> Lesson {
    lesson(&[
        md("# Mill\n\n## Washing"),
        code("def wash(grain):\n    'Washes.'\n    return grain[1:]"),
        md("## Grinding"),
        code("def grind(grain):\n    'Grinds.'\n    return wash(grain) * 2"),
        code(&format!("def {root}(grain):\n    'Mills.'\n    return {body}\n\n{root}([1])")),
    ])
}

#[test]
fn a_system_is_suggested_but_a_training_loop_or_a_chain_of_calls_is_not() {
    let mill = system("mill", "grind(wash(grain))");
    assert_eq!(ids(&mill, Pass::Skeleton), ["skeleton-mill"]);
    assert!(found(&mill, Pass::Skeleton)[0].spec.doubt(&mill, &PassInputs::default()).is_some());
    assert!(ids(&system("train", "grind(wash(grain))"), Pass::Skeleton).is_empty());
    assert!(ids(&system("mill", "grind(grain)"), Pass::Skeleton).is_empty());
}

#[test]
fn the_authors_own_dummies_get_only_a_table() {
    let before = lesson(&[
        code("def dummy_wash(x):\n    return x\n\ndef dummy_grind(x):\n    return x"),
        code("dummy_grind(dummy_wash(1))"),
        code("def wash(x):\n    'Washes.'\n    return x + 1"),
        code("def grind(x):\n    'Grinds.'\n    return x / 2"),
    ]);
    let after = apply(&before, &found(&before, Pass::Skeleton)[0].spec);
    assert_has(sources(&after)[0], "| `wash` | pass-through | Washes. |");
    assert_eq!(sources(&after)[1..], sources(&before));
}

#[test]
fn a_table_typed_by_hand_is_audited() {
    let typed = lesson(&[
        md(
            "### Scaffold: Skeleton-First — Mill\n\n| Component | Stub Behavior | Real Behavior | Section |\n|-|-|-|-|\n\
            | wash | pass-through | Washes | 2 |\n| grind | pass-through | Grinds | 1 |",
        ),
        code("def wash(x):\n    pass\n\ndef grind(x):\n    return x"),
        code("grind(wash(1))"),
        code("def grind(x):\n    return x / 2"),
        code("def wash(x):\n    return x + 1"),
    ]);
    let audit = audit_text(&typed, Pass::Skeleton);
    for finding in
        ["System \"Mill\" has 2", "`wash` gives nothing back", "not run again after `grind`", "`wash` is listed before"]
    {
        assert_has(&audit, finding);
    }
}

#[test]
fn the_verification_is_folded_and_a_starred_shape_is_not_emphasis() {
    let rows = "[{name: a, real_behavior: A, stub: zeros, value: '(*x.shape, *x.shape)'}, {name: b, real_behavior: B}]";
    let skeleton = spec(&format!("{{pass: skeleton, name: Pair, after: 1, sample: '1', components: {rows}}}"));
    let after = apply(&lesson(&[md("# Pair")]), &skeleton);
    assert_has(sources(&after)[1], r"zeros of shape (\*x.shape, \*x.shape)");
    let folded: Vec<_> = after.cells().iter().filter(|cell| cell.is_folded()).collect();
    assert!(matches!(folded[..], [cell] if cell.source().contains("def show_stages")));
}

#[test]
fn the_solution_of_an_exercise_is_not_suggested_as_a_skeleton() {
    let is_suggested = |marker: &str| {
        let parts = code("def cut(x):\n    return x[1:]\n\ndef turn(x):\n    return x[::-1]");
        let whole = code(&format!("{marker}def both(x):\n    return turn(cut(x))"));
        !ids(&lesson(&[md("## Parts"), parts, md("## Whole"), whole]), Pass::Skeleton).is_empty()
    };
    assert!(is_suggested(""));
    assert!(!is_suggested("# --- SOLUTION ---\n"));
}
