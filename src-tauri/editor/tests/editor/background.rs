//! The author writes on between the beginning of slow work and its end, and loses nothing.

use std::fs;

use arcwright_editor::commands::editing::{self, Action};
use arcwright_editor::commands::exporting::{self, ExportOutcome};
use arcwright_editor::commands::problems::FixChoice;
use arcwright_editor::commands::toolkit::{self, ToolkitScope};
use arcwright_editor::commands::{building, reorder, saving, scaffolds, window};
use arcwright_editor::{Update, WorkId};
use arcwright_notebook::testing::{code, md};
use arcwright_scaffold::Pass;
use arcwright_workspace::Error;

use crate::window::WORK;
use crate::{Desk, contents};

impl Desk {
    /// Types in a cell while the job that `begun` names is under way.
    fn type_during(&self, begun: Update, index: usize, source: &str) -> Result<Update, Error> {
        self.window.work_on(&begun)?;
        self.type_in(index, source);
        self.window.complete(self.window.finish(&begun))
    }

    fn begin(&self, action: Action) -> Update {
        editing::act(&self.window, action).unwrap()
    }

    fn begin_moving_first_module(&self) -> Update {
        reorder::reorder(&self.window, self.path.clone(), 1).unwrap()
    }

    fn text(&self) -> String {
        String::from_utf8(self.bytes()).unwrap()
    }

    fn exports_scaffold(&self) -> Action {
        Action::Scaffold { spec: scaffolds::scaffold_form(&self.window, Pass::Artifact, Vec::new()).unwrap() }
    }
}

fn two_lessons() -> Desk {
    Desk::with_course(&[("1-a.ipynb", &[md("# Lesson 1\n\nIntro"), md("Text")]), ("2-b.ipynb", &[md("# Lesson 2")])])
}

#[test]
fn a_tick_joins_what_was_typed() {
    let desk = Desk::new(&[code("def a(): return 1")]);
    let begun = toolkit::tick(&desk.window, ToolkitScope::Lesson, "a".into(), false).unwrap();
    desk.type_during(begun, 0, "def a(): return 1\ndef b(): return 2").unwrap();
    let view = toolkit::toolkit(&desk.window, ToolkitScope::Lesson).unwrap();
    assert_eq!(view.import_line, "from arc_0_toolkit import b");
}

#[test]
fn a_scaffold_joins_what_was_typed_and_leaves_the_selection_alone() {
    let desk = Desk::new(&[md("# Areas"), code("def area(w, h): return w * h")]);
    let update = desk.type_during(desk.begin(desk.exports_scaffold()), 0, "# Areas, typed").unwrap();
    assert!(update.focus.is_none());
    assert_eq!(desk.cells()[0], md("# Areas, typed"));
    assert!(desk.text().contains("`area`"));
}

#[test]
fn a_save_has_both_the_new_exports_table_and_what_was_typed() {
    let desk = Desk::new(&[md("# Areas"), code("def area(w, h): return w * h")]);
    desk.act(desk.exports_scaffold());
    desk.type_in(1, "def surface(w, h): return w * h");
    let update = desk.type_during(saving::save(&desk.window).unwrap(), 0, "# Areas, typed").unwrap();
    assert!(!update.status.unwrap().is_modified);
    let saved = fs::read_to_string(&desk.path).unwrap();
    assert!(saved.contains("`surface`") && saved.contains("Areas, typed"));
}

#[test]
fn a_fix_gives_way_to_what_was_typed_in_its_place() {
    let desk = Desk::new(&[md("## Part 1: A"), md("## Part 3: B")]);
    let choice = FixChoice::One(crate::problems::listed(&desk).problems.remove(0).id);
    let refusal = desk.type_during(desk.begin(Action::Fix { choice }), 1, "## Part 3: Birds").unwrap_err();
    assert!(refusal.to_string().contains("you edited the same cells meanwhile"));
    assert_eq!(desk.cells(), [md("## Part 1: A"), md("## Part 3: Birds")]);
}

#[test]
fn a_move_renumbers_around_what_was_typed_and_leaves_that_unsaved() {
    let desk = two_lessons();
    let update = desk.type_during(desk.begin_moving_first_module(), 0, "# Lesson 1\n\nIntro, typed").unwrap();
    assert_eq!(desk.cells(), [md("# Lesson 2\n\nIntro, typed"), md("Text")]);
    assert!(update.status.unwrap().is_modified && !update.is_fresh);
    desk.window.save().unwrap();
    assert_eq!(fs::read(desk.at("2-a.ipynb")).unwrap(), desk.bytes());
    assert!(!desk.at("1-a.ipynb").exists());
}

#[test]
fn keystrokes_that_cross_the_end_of_a_move_do_not_take_its_numbers_back() {
    let desk = two_lessons();
    let in_flight = ["Intro!", "Intro!!"].map(|end| desk.window.typing(0, &format!("# Lesson 1\n\n{end}")));
    desk.window.reorder(&desk.path, 1).unwrap();
    for keystroke in in_flight {
        desk.act(keystroke);
    }
    assert_eq!(desk.cells()[0], md("# Lesson 2\n\nIntro!!"));
    desk.type_in(0, "# Lesson 1\n\nIntro!!");
    assert_eq!(desk.cells()[0], md("# Lesson 1\n\nIntro!!"), "once it has been seen, the author may retype it");
}

#[test]
fn a_move_that_meets_an_edit_in_the_same_line_keeps_both_versions() {
    let desk = two_lessons();
    desk.type_during(desk.begin_moving_first_module(), 0, "# Lesson 1: Typed\n\nIntro").unwrap();
    assert_eq!(desk.cells()[0], md("# Lesson 1: Typed\n\nIntro"));
    assert!(fs::read_to_string(desk.at("2-a.ipynb")).unwrap().contains("# Lesson 2"));
    assert!(matches!(desk.window.save(), Err(Error::ChangedOnDisk(_))));
}

#[test]
fn a_move_does_not_write_over_a_save_that_came_after_its_plan() {
    let desk = two_lessons();
    let begun = desk.begin_moving_first_module();
    desk.window.work_on(&begun).unwrap();
    desk.type_in(1, "Saved meanwhile");
    desk.window.save().unwrap();
    let saved = contents(desk.folder.path());
    assert!(desk.window.complete(desk.window.finish(&begun)).unwrap_err().to_string().contains("changed meanwhile"));
    assert_eq!(contents(desk.folder.path()), saved);
    desk.window.save().unwrap();
}

#[test]
fn no_save_brings_back_an_old_name_while_the_files_move() {
    let desk = two_lessons();
    let planning = desk.begin_moving_first_module();
    desk.window.work_on(&planning).unwrap();
    let writing = desk.window.finish(&planning).unwrap();
    desk.window.work_on(&writing).unwrap();
    desk.type_in(1, "Typed");
    assert!(desk.window.save().is_err() && !desk.at("1-a.ipynb").exists());
    desk.window.finish(&writing).unwrap();
    desk.window.save().unwrap();
    assert!(fs::read_to_string(desk.at("2-a.ipynb")).unwrap().contains("Typed"));
}

#[test]
fn a_build_takes_neither_the_view_nor_a_keystroke_from_the_author() {
    let desk = Desk::new(&[md("a")]);
    fs::write(desk.at("owls.md"), "# Owls\n\n## Hunting\n\nAt night.\n").unwrap();
    let build = || building::build_from_source(&desk.window, desk.at("owls.md"), None);
    let update = desk.type_during(build().unwrap(), 0, "ab").unwrap();
    assert_eq!(update.status.unwrap().name, "lesson.ipynb");

    let in_flight = desk.window.typing(0, "abc");
    assert_eq!(desk.window.complete(build()).unwrap().status.unwrap().name, "owls.ipynb");
    desk.act(in_flight);
    desk.window.switch_to(&desk.path).unwrap();
    assert_eq!(desk.cells(), [md("abc")]);
}

#[test]
fn building_again_joins_what_was_typed_and_leaves_that_unsaved() {
    let desk = Desk::new(&[]);
    let source = desk.at("owls.md");
    let build = || building::build_from_source(&desk.window, source.clone(), None);
    fs::write(&source, "# Owls\n\n## Hunting\n\nAt night.\n").unwrap();
    desk.window.complete(build()).unwrap();
    fs::write(&source, "# Owls\n\n## Hunting\n\nAt night.\n\n## Nesting\n\nIn barns.\n").unwrap();
    let index = desk.cells().iter().position(|cell| cell.source.contains("At night")).unwrap();
    let typed = desk.cells()[index].source.replace("At night", "At dusk");
    assert!(desk.type_during(build().unwrap(), index, &typed).unwrap().status.unwrap().is_modified);
    assert!(desk.text().contains("At dusk") && desk.text().contains("In barns"));
}

#[test]
fn an_answer_is_only_for_the_export_that_asked_and_a_stop_only_for_its_own_work() {
    let desk = two_lessons();
    window::stop_work(&desk.window, WorkId(2)).unwrap();
    assert!(exporting::list_handout(&desk.window, None, WorkId(2)).is_err());
    let first = exporting::list_handout(&desk.window, Some(desk.at("dist/first")), WORK).unwrap().export;
    let second = exporting::list_handout(&desk.window, Some(desk.at("dist/second")), WORK).unwrap().export;
    assert!(exporting::write_held_export(&desk.window, first, true).is_err());

    desk.window.switch_to(&desk.at("2-b.ipynb")).unwrap();
    assert!(matches!(exporting::write_held_export(&desk.window, second, false).unwrap(), ExportOutcome::Done(_)));
    assert!(desk.at("dist/second/1-a.ipynb").exists() && !desk.at("dist/first").exists());
}
