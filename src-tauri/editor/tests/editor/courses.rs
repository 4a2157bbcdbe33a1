//! Each open lesson knows its own course.

use std::fs;
use std::path::PathBuf;

use arcwright_editor::commands::exporting::{self, ExportOutcome};
use arcwright_editor::commands::{building, course_view, opening, planner};
use arcwright_notebook::testing::{code, md};
use arcwright_workspace::export::ModuleKind;
use tempfile::TempDir;

use crate::Desk;
use crate::window::{WORK, Window};
use crate::write;

/// Course A is open. Beside it is B, which has only a plan.
fn two_courses() -> (Window, TempDir, [PathBuf; 2]) {
    let folder = tempfile::tempdir().unwrap();
    let [a, b] = ["A", "B"].map(|name| folder.path().join(name));
    write(&a, "week1.ipynb", &[md("# Week 1")]);
    write(&a, "week2.ipynb", &[md("# Week 2")]);
    fs::create_dir(&b).unwrap();
    let plan = "metadata:\n  title: Course B\nchapters:\n  - number: \"1.1\"\n    title: Coins\n";
    fs::write(b.join("CURRICULUM-OUTLINE.yaml"), plan).unwrap();
    let window = Window::new(folder.path());
    window.open(&a).unwrap();
    (window, folder, [a, b])
}

fn course_name(window: &Window) -> String {
    course_view::course(window).unwrap().name
}

#[test]
fn a_lesson_that_is_built_from_another_courses_plan_is_exported_into_that_course() {
    let (window, _folder, [a, b]) = two_courses();
    let outline = b.join("CURRICULUM-OUTLINE.yaml");
    planner::open_plan(&window, Some(b.clone())).unwrap();
    planner::write_specs(&window, outline.clone(), false).unwrap();
    window.complete(building::build_chapter(&window, outline, "1.1".into())).unwrap();
    let built = window.path().unwrap();
    assert!(matches!(exporting::export_module(&window, ModuleKind::Student, WORK).unwrap(), ExportOutcome::Done(_)));
    assert!(b.join("dist/student").join(built.file_name().unwrap()).exists());
    assert!(!a.join("dist").exists());
    assert_eq!(course_name(&window), "B");

    window.switch_to(&a.join("week2.ipynb")).unwrap();
    exporting::export_module(&window, ModuleKind::Student, WORK).unwrap();
    assert!(a.join("dist/student/week2.ipynb").exists());
}

#[test]
fn a_lesson_that_is_saved_into_another_folder_leaves_its_course() {
    let (window, _folder, [_, b]) = two_courses();
    window.save_as(&b.join("week1.ipynb")).unwrap();
    assert_eq!(course_name(&window), "B");
}

#[test]
fn a_folder_that_is_chosen_for_one_lesson_is_not_the_course_of_the_others() {
    let (window, _folder, [a, b]) = two_courses();
    write(&b, "week9.ipynb", &[md("# Week 9")]);
    window.switch_to(&a.join("week2.ipynb")).unwrap();
    window.answer_next_dialog(&b);
    assert!(opening::choose_course_folder(&window).unwrap());
    assert_eq!(course_name(&window), "B");
    window.switch_to(&a.join("week1.ipynb")).unwrap();
    assert_eq!(course_name(&window), "A");
}

#[test]
fn a_warning_of_an_export_leads_to_its_cell_only_in_the_lesson_in_view() {
    let cells = [md("# Sums"), code("total = 1"), code("def f(:")];
    let desk = Desk::with_course(&[("1-first.ipynb", &cells), ("2-second.ipynb", &cells)]);
    desk.window.switch_to(&desk.at("2-second.ipynb")).unwrap();
    let cautions_of = |kind| match exporting::export_module(&desk.window, kind, WORK).unwrap() {
        ExportOutcome::Done(notice) => notice.cautions.iter().map(|caution| caution.cell).collect::<Vec<_>>(),
        ExportOutcome::Question { message, .. } => panic!("{message}"),
    };
    assert_eq!(cautions_of(ModuleKind::Summary), [Some(desk.key(2))]);
    assert_eq!(cautions_of(ModuleKind::Previous), [None]);
}
