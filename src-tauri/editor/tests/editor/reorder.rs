use std::path::Path;

use arcwright_editor::commands::editing::Action;
use arcwright_editor::commands::{course_view, reorder};
use arcwright_notebook::testing::{code, md};
use arcwright_workspace::Document;

use crate::window::Window;
use crate::{Desk, write};

fn texts(path: &Path) -> Vec<String> {
    Document::open(path).unwrap().lesson().cells().iter().map(|it| it.source().to_owned()).collect()
}

#[test]
fn chapters_swap_with_their_folders_numbers_mentions_and_links_and_swap_back() {
    let first = "# Chapter 1: Sets\n\nSee [ch02.ipynb](../../ch02/01_main/ch02.ipynb#2.1-Pairs), chapters 2 and 3, and section 2.1.\n\n\
                 Not chapter 2 of the textbook, `chapter 2`, or week 2.";
    let Desk { window, folder, .. } = Desk::with_course(&[
        ("ch01/01_main/ch01.ipynb", &[md(first), md("## 1.1 Union\n\n[Top](#1.1-Union)")]),
        ("ch01/01_main/exercises.ipynb", &[md("# Exercises of Chapter 1")]),
        ("ch02/01_main/ch02.ipynb", &[md("# Chapter 2: Maps"), md("## 2.1 Pairs")]),
        ("ch03/01_main/ch03.ipynb", &[md("# Chapter 3: Trees")]),
    ]);
    let at = |name: &str| folder.path().join(name);
    std::fs::write(at("ch01/data.csv"), "1").unwrap();
    let bytes = std::fs::read(at("ch01/01_main/ch01.ipynb")).unwrap();

    window.reorder(&at("ch01/01_main/ch01.ipynb"), 1).unwrap();
    assert_eq!(
        texts(&at("ch02/01_main/ch02.ipynb")),
        [
            "# Chapter 2: Sets\n\nSee [ch01.ipynb](../../ch01/01_main/ch01.ipynb#1.1-Pairs), chapters 1 and 3, and section 1.1.\n\n\
             Not chapter 2 of the textbook, `chapter 2`, or week 2.",
            "## 2.1 Union\n\n[Top](#2.1-Union)"
        ]
    );
    assert_eq!(texts(&at("ch02/01_main/exercises.ipynb")), ["# Exercises of Chapter 2"]);
    assert!(at("ch02/data.csv").exists() && !at("arcwright.toml").exists());
    assert_eq!(window.path(), Some(at("ch02/01_main/ch02.ipynb")));
    window.save().unwrap();

    window.reorder(&at("ch02/01_main/ch02.ipynb"), 0).unwrap();
    assert_eq!(std::fs::read(at("ch01/01_main/ch01.ipynb")).unwrap(), bytes);
}

#[test]
fn concept_maps_follow_and_a_use_before_its_definition_is_warned_of() {
    let map = |order: &str, place| {
        code(&format!("ARC_0_MODULES = [{order}]\narc_progress_map(0, 2, {place}, ARC_0_MODULES)"))
    };
    let Desk { window, folder, .. } = Desk::with_course(&[
        ("0.1-sum.ipynb", &[map("'Sum', 'Mean'", 0), code("def total(xs): ...")]),
        (
            "0.2-mean.ipynb",
            &[map("'Sum', 'Mean'", 1), code("from previous_modules import total"), md("After Module 0.1")],
        ),
    ]);
    let mean = folder.path().join("0.2-mean.ipynb");
    let preview = reorder::preview_reorder(&window, mean.clone(), 0).unwrap();
    assert_eq!(preview.warnings, ["0.2-mean.ipynb would use `total` before any module defines it"]);
    assert!(mean.exists());
    window.reorder(&mean, 0).unwrap();
    let now = texts(&folder.path().join("0.1-mean.ipynb"));
    assert_eq!(now[0], "ARC_0_MODULES = ['Mean', 'Sum']\narc_progress_map(0, 2, 0, ARC_0_MODULES)");
    assert_eq!(now[2], "After Module 0.2");
}

#[test]
fn lessons_without_numbers_are_listed_in_the_configuration_which_keeps_its_comments() {
    let Desk { window, folder, .. } =
        Desk::with_course(&[("apples.ipynb", &[md("# A")]), ("it's \"pears\".ipynb", &[md("# P")])]);
    let config = folder.path().join("arcwright.toml");
    std::fs::write(&config, "# Ours\n[check]\nmin-score = 50 # for now\n").unwrap();
    let names = |window: &Window| {
        course_view::course(window).unwrap().arcs.remove(0).modules.into_iter().map(|it| it.0.name).collect::<Vec<_>>()
    };
    window.reorder(&folder.path().join("apples.ipynb"), 1).unwrap();
    assert_eq!(names(&window), ["it's \"pears\".ipynb", "apples.ipynb"]);
    window.reorder(&folder.path().join("apples.ipynb"), 0).unwrap();
    assert_eq!(names(&window), ["apples.ipynb", "it's \"pears\".ipynb"]);
    assert!(std::fs::read_to_string(config).unwrap().contains("# Ours\n[check]\nmin-score = 50 # for now\n"));
}

#[test]
fn a_move_that_cannot_be_finished_changes_nothing() {
    let Desk { window, folder, .. } =
        Desk::with_course(&[("1-a.ipynb", &[md("# Lesson 1")]), ("2-b.ipynb", &[md("# Lesson 2")])]);
    let (a, b) = (folder.path().join("1-a.ipynb"), folder.path().join("2-b.ipynb"));
    let mut permissions = std::fs::metadata(&b).unwrap().permissions();
    permissions.set_readonly(true);
    std::fs::set_permissions(&b, permissions).unwrap();
    assert!(window.reorder(&a, 1).unwrap_err().to_string().contains("read-only"));
    assert_eq!([texts(&a), texts(&b)], [["# Lesson 1"], ["# Lesson 2"]]);
}

#[test]
fn switching_keeps_edits_and_undo_and_unsaved_edits_stop_a_move() {
    let Desk { window, folder, .. } = Desk::with_course(&[("1-a.ipynb", &[md("# A")]), ("2-b.ipynb", &[md("# B")])]);
    let (a, b) = (folder.path().join("1-a.ipynb"), folder.path().join("2-b.ipynb"));
    let source = |window: &Window| window.lesson().cells()[0].source().to_owned();
    window.act(window.typing(0, "# Edited")).unwrap();
    assert_eq!(window.switch_to(&b).unwrap().others_unsaved, [a.to_string_lossy()]);
    assert!(window.has_unsaved_work());
    assert!(window.reorder(&b, 0).unwrap_err().to_string().contains("save your edits"));
    assert!(window.switch_to(&folder.path().join("none.ipynb")).is_err());
    assert_eq!(source(&window), "# B");
    window.switch_to(&a).unwrap();
    assert_eq!(source(&window), "# Edited");
    window.act(Action::Undo).unwrap();
    assert_eq!(source(&window), "# A");

    write(folder.path(), "2-b.ipynb", &[md("# From elsewhere")]);
    window.switch_to(&b).unwrap();
    assert_eq!(source(&window), "# From elsewhere");
}

#[test]
fn an_open_lesson_with_a_merge_conflict_does_not_keep_the_others_from_following_their_files() {
    let Desk { window, folder, .. } =
        Desk::with_course(&[("1-a.ipynb", &[md("# A")]), ("2-b.ipynb", &[md("# B")]), ("3-c.ipynb", &[])]);
    let at = |name: &str| folder.path().join(name);
    window.act(window.typing(0, "# A!")).unwrap();
    window.save().unwrap();
    window.switch_to(&at("3-c.ipynb")).unwrap();
    std::fs::write(at("3-c.ipynb"), "<<<<<<< HEAD\n").unwrap();
    window.reorder(&at("1-a.ipynb"), 1).unwrap();
    window.switch_to(&at("2-a.ipynb")).unwrap();
    assert_eq!(window.act(Action::Undo).unwrap().status.unwrap().undo.unwrap(), "Typing");
}

#[test]
fn files_and_mentions_follow_however_the_word_for_a_module_is_shortened() {
    for (prefix, word) in [("chap0", "Chapter"), ("lec0", "Lecture"), ("hw", "HW"), ("wk", "Week")] {
        let names = [1, 2, 3].map(|number| format!("{prefix}{number}.ipynb"));
        let mention = format!("# Cards\n\nSee {word} 2, and x mod 2.");
        let desk = Desk::with_course(&[
            (&names[0], &[md("# Coins")]),
            (&names[1], &[md("# Dice")]),
            (&names[2], &[md(&mention)]),
        ]);
        desk.window.reorder(&desk.at(&names[1]), 0).unwrap();
        assert_eq!(texts(&desk.at(&names[0])), ["# Dice"]);
        assert_eq!(texts(&desk.at(&names[2])), [format!("# Cards\n\nSee {word} 1, and x mod 2.")]);
        assert!(!desk.at("arcwright.toml").exists());
    }
}

#[test]
fn a_choice_in_the_configuration_follows_its_notebook_to_a_new_name() {
    let desk = Desk::with_course(&[("1-a.ipynb", &[md("# A")]), ("2-b.ipynb", &[md("# B")]), ("notes.ipynb", &[])]);
    std::fs::write(desk.at("arcwright.toml"), "[course.companions]\n'notes.ipynb' = '2-b.ipynb'\n").unwrap();
    desk.window.reorder(&desk.at("2-b.ipynb"), 0).unwrap();
    let course = arcwright_workspace::course::read(desk.folder.path()).unwrap();
    assert_eq!(
        course.arcs[0].modules[0].notebooks().collect::<Vec<_>>(),
        [&desk.at("1-b.ipynb"), &desk.at("notes.ipynb")]
    );
}
