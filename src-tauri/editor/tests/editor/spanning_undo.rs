//! Moving a module is one undo step, across all the files that it changes.

use std::fs;

use arcwright_editor::commands::editing::Action;
use arcwright_notebook::testing::md;

use crate::{Desk, contents, write};

fn chapters() -> Desk {
    let desk = Desk::with_course(&[
        ("ch1/ch1.ipynb", &[md("# Chapter 1: Sets"), md("[On](../ch2/ch2.ipynb)")]),
        ("ch2/ch2.ipynb", &[md("# Chapter 2: Maps")]),
        ("ch3/ch3.ipynb", &[md("# Chapter 3: Trees")]),
    ]);
    fs::write(desk.at("ch1/data.csv"), "1").unwrap();
    desk
}

#[test]
fn undo_and_redo_restore_every_file_and_the_open_lessons_follow() {
    let desk = chapters();
    let before = contents(desk.folder.path());
    let status = desk.window.reorder(&desk.at("ch1/ch1.ipynb"), 1).unwrap().status.unwrap();
    assert_eq!((status.name.as_str(), status.undo.as_deref()), ("ch2.ipynb", Some("Move Module")));
    let after = contents(desk.folder.path());

    let status = desk.act(Action::Undo).status.unwrap();
    assert_eq!(contents(desk.folder.path()), before);
    assert_eq!(desk.bytes(), fs::read(desk.at("ch1/ch1.ipynb")).unwrap());
    assert_eq!((status.name.as_str(), status.is_modified, status.undo), ("ch1.ipynb", false, None));

    assert!(!desk.act(Action::Redo).status.unwrap().is_modified);
    assert_eq!(contents(desk.folder.path()), after);
    assert_eq!(desk.cells()[0], md("# Chapter 2: Sets"));
}

#[test]
fn it_takes_its_turn_among_the_lessons_own_steps() {
    let desk = chapters();
    desk.type_in(0, "# Chapter 1: Bags");
    desk.window.save().unwrap();
    let before = contents(desk.folder.path());
    desk.window.reorder(&desk.at("ch1/ch1.ipynb"), 1).unwrap();
    desk.window.reorder(&desk.at("ch2/ch2.ipynb"), 2).unwrap();
    desk.type_in(0, "# Chapter 3: Boxes");

    let titles = ["1: Sets", "1: Bags", "2: Bags", "3: Bags", "3: Boxes"].map(|end| md(&format!("# Chapter {end}")));
    for title in titles[..4].iter().rev() {
        desk.act(Action::Undo);
        assert_eq!(desk.cells()[0], *title);
    }
    assert_eq!(contents(desk.folder.path()), before);
    for title in &titles[1..] {
        desk.act(Action::Redo);
        assert_eq!(desk.cells()[0], *title);
    }
    assert_eq!(desk.window.path(), Some(desk.at("ch3/ch3.ipynb")));
}

#[test]
fn it_is_undone_from_a_lesson_that_was_opened_later_but_not_from_another_course() {
    let desk = chapters();
    let before = contents(desk.folder.path());
    desk.window.reorder(&desk.at("ch1/ch1.ipynb"), 1).unwrap();
    let elsewhere = tempfile::tempdir().unwrap();
    let stranger = write(elsewhere.path(), "a.ipynb", &[md("# A")]);
    assert_eq!(desk.window.switch_to(&stranger).unwrap().status.unwrap().undo, None);

    desk.window.switch_to(&desk.at("ch1/ch1.ipynb")).unwrap();
    assert_eq!(desk.act(Action::Undo).status.unwrap().name, "ch2.ipynb");
    assert_eq!(desk.cells(), [md("# Chapter 2: Maps")]);
    assert_eq!(contents(desk.folder.path()), before);
}

#[test]
fn a_file_that_the_move_made_is_removed_again() {
    let desk = Desk::with_course(&[("apples.ipynb", &[md("# A")]), ("pears.ipynb", &[md("# P")])]);
    let before = contents(desk.folder.path());
    desk.window.reorder(&desk.at("apples.ipynb"), 1).unwrap();
    assert!(desk.at("arcwright.toml").exists());
    desk.act(Action::Undo);
    assert_eq!(contents(desk.folder.path()), before);
}

#[test]
fn it_is_refused_and_given_up_once_a_file_has_changed() {
    let desk = chapters();
    desk.window.reorder(&desk.at("ch1/ch1.ipynb"), 1).unwrap();
    write(desk.folder.path(), "ch1/ch1.ipynb", &[md("# Chapter 1: Maps, revised")]);
    let revised = contents(desk.folder.path());
    let refusal = desk.window.act(Action::Undo).unwrap_err().to_string();
    assert_eq!(refusal, "ch1.ipynb has changed since, so Move Module can no longer be undone");
    assert_eq!(contents(desk.folder.path()), revised);
    assert_eq!(desk.window.poll().status.unwrap().undo, None);
}

#[test]
fn an_undo_that_cannot_be_finished_changes_nothing_and_can_be_tried_again() {
    let desk = Desk::with_course(&[("1-a.ipynb", &[md("# Lesson 1")]), ("2-b.ipynb", &[md("# Lesson 2")])]);
    let before = contents(desk.folder.path());
    desk.window.reorder(&desk.at("1-a.ipynb"), 1).unwrap();
    let in_the_way = write(desk.folder.path(), "2-b.ipynb", &[md("# New")]);
    let moved = contents(desk.folder.path());
    assert!(desk.window.act(Action::Undo).unwrap_err().to_string().contains("this name is taken"));
    assert_eq!(contents(desk.folder.path()), moved);
    fs::remove_file(in_the_way).unwrap();
    desk.act(Action::Undo);
    assert_eq!(contents(desk.folder.path()), before);
}

#[test]
fn a_new_edit_ends_the_chance_to_redo_it() {
    let desk = chapters();
    desk.window.reorder(&desk.at("ch2/ch2.ipynb"), 2).unwrap();
    desk.act(Action::Undo);
    desk.type_in(0, "# Typed");
    assert_eq!(desk.act(Action::Undo).status.unwrap().redo.as_deref(), Some("Typing"));
}
