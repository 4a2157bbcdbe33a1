use arcwright_editor::commands::editing::{self, Action};
use arcwright_editor::commands::problems::{self, FixChoice, Problems};
use arcwright_lesson::metadata::Bump;
use arcwright_notebook::testing::{code, md};

use crate::Desk;

pub fn listed(desk: &Desk) -> Problems {
    problems::problems(&desk.window).unwrap()
}

fn version(desk: &Desk) -> String {
    editing::details(&desk.window).unwrap().fields.into_iter().find(|(key, _)| key == "version").unwrap().1
}

#[test]
fn a_fix_shows_its_change_and_is_one_undo_step() {
    let desk = Desk::new(&[md("See Part 3."), md("## Part 1: A"), md("## Part 3: B")]);
    let original = desk.bytes();
    let choice = FixChoice::One(listed(&desk).problems.remove(0).id);
    let titles: Vec<String> =
        problems::preview_fix(&desk.window, choice.clone()).unwrap().cells.into_iter().map(|cell| cell.title).collect();
    assert_eq!(titles, ["Cell 1", "Cell 3"]);
    desk.act(Action::Fix { choice });
    assert_eq!(desk.cells(), [md("See Part 2."), md("## Part 1: A"), md("## Part 2: B")]);
    desk.act(Action::Undo);
    assert_eq!(desk.bytes(), original);
}

#[test]
fn a_move_that_breaks_the_order_is_listed_and_can_be_ignored() {
    let desk = Desk::new(&[code("é = 1\n  \nprint(rate)"), code("rate = 2")]);
    let problem = listed(&desk).problems.remove(0);
    assert_eq!(
        (problem.id.message.as_str(), problem.range),
        ("`rate` is used here but first defined in cell 2", Some((9, 20)))
    );
    desk.act(Action::Ignore { rule: problem.id.rule.clone(), cell: None });
    assert!(listed(&desk).problems.is_empty());
    desk.act(Action::StopIgnoring);
    assert_eq!(listed(&desk).score, 84);
    desk.act(Action::Ignore { rule: problem.id.rule, cell: problem.id.cell });
    assert_eq!(listed(&desk).score, 100);
}

#[test]
fn renaming_a_heading_carries_its_links_along() {
    let desk = Desk::new(&[md("[Mean](#) [x](#The-Mean) [y](#the-mean)"), md("## The Mean")]);
    for typed in ["## The ", "## The Average"] {
        desk.type_in(1, typed);
    }
    desk.act(Action::FinishTyping);
    assert_eq!(desk.cells()[0], md("[The Average](#) [x](#The-Average) [y](#the-average)"));
}

#[test]
fn a_new_part_takes_the_style_and_the_place_of_the_others() {
    let part =
        |n, total, title: &str, dots: &str| md(&format!("## Part {n}: {title}\n**Progress: {n} of {total}** {dots}"));
    let desk =
        Desk::new(&[md("# T\n1. [Part 1: A](#)\n2. [Part 2: B](#)"), part(1, 2, "A", "🔵⚪"), part(2, 2, "B", "🔵🔵")]);
    desk.act(Action::InsertPart { after: Some(desk.key(1)), title: "x|y".into() });
    let cells = desk.cells();
    assert_eq!(cells[0], md("# T\n1. [Part 1: A](#)\n2. [Part 2: x\\|y](#)\n3. [Part 3: B](#)"));
    assert_eq!([&cells[1], &cells[3]], [&part(1, 3, "A", "🔵⚪⚪"), &part(3, 3, "B", "🔵🔵🔵")]);
    assert!(cells[2].source.starts_with("## Part 2: x\\|y\n\n**Progress: 2 of 3** 🔵🔵⚪"));
}

#[test]
fn contents_and_a_transition_are_written_from_the_headings() {
    let desk = Desk::new(&["# T", "## Part 1: A", "### One", "## Part 2: B"].map(md));
    desk.act(Action::InsertContents { after: Some(desk.key(0)) });
    assert_eq!(desk.cells()[1], md("## Contents\n\n- [Part 1: A](#Part-1:-A)\n- [Part 2: B](#Part-2:-B)"));
    desk.act(Action::InsertTransition { cell: desk.key(3) });
    assert!(desk.cells()[2].source.ends_with("In this part: One.\n\n<!-- action-cards -->\n\n- [One](#)"));
    assert!(desk.window.act(Action::InsertTransition { cell: desk.key(4) }).is_err());
}

#[test]
fn the_version_is_raised_on_request_or_once_a_sitting() {
    let desk = Desk::new(&[md("a")]);
    for (bump, expected) in [(Bump::Patch, "1.0"), (Bump::Patch, "1.0.1"), (Bump::Minor, "1.1"), (Bump::Major, "2.0")] {
        desk.act(Action::BumpVersion { bump });
        assert_eq!(version(&desk), expected);
    }
    let mut details = editing::details(&desk.window).unwrap();
    details.bumps_itself = true;
    desk.act(Action::SetDetails { details });
    desk.window.save().unwrap();
    desk.window.open(&desk.path).unwrap();
    desk.window.save().unwrap();
    assert_eq!(version(&desk), "2.0");
    for text in ["b", "c"] {
        desk.type_in(0, text);
        desk.window.save().unwrap();
        assert_eq!(version(&desk), "2.0.1");
    }
}
