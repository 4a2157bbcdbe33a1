use arcwright_lesson::Profile;
use arcwright_notebook::testing::{Sketch, code, md};

use crate::lesson;

/// One line for each section: its title, indented by depth, and its cells counting from 1.
#[track_caller]
fn check(cells: &[Sketch], expected: &[&str]) {
    let lesson = lesson(cells);
    let lines = lesson.sections().iter().enumerate().map(|(index, section)| {
        let (title, cells) = (&lesson.heading_of(index).text, section.cells());
        format!("{}{title} {}-{}", "  ".repeat(section.depth), cells.start + 1, cells.end)
    });
    assert_eq!(lines.collect::<Vec<_>>(), expected);
}

#[test]
fn heading_levels_give_the_tree() {
    check(
        &[md("# Title"), md("## A"), code("# no heading"), md("### A1"), md("text\n\n## B"), md("<h2>C</h2>")],
        &["Title 1-6", "  A 2-5", "    A1 4-5", "  B 5-5", "  C 6-6"],
    );
}

#[test]
fn a_part_runs_to_its_completion_or_the_next_part_whatever_the_levels() {
    check(
        &[
            md("### Part 1: A"),
            md("### Topic"),
            md("### You've Completed Part 1"),
            md("### Aside"),
            md("### Part 2: B"),
            md("## Big topic"),
            md("## Part 3: C"),
            md("## Topic again"),
            md("## Resources"),
        ],
        &[
            "Part 1: A 1-3",
            "  Topic 2-2",
            "  You've Completed Part 1 3-3",
            "Aside 4-4",
            "Part 2: B 5-6",
            "  Big topic 6-6",
            "Part 3: C 7-8",
            "  Topic again 8-8",
            "Resources 9-9",
        ],
    );
}

#[test]
fn the_last_part_ends_like_any_section_where_the_others_do() {
    check(&[md("## Part 1"), md("## Part 2"), md("## Thanks")], &["Part 1 1-1", "Part 2 2-2", "Thanks 3-3"]);
}

#[test]
fn a_transition_and_a_start_cell_are_one_part() {
    check(&[md("## Part 1: A\n**Progress: 1 of 1**"), md("### Part 1: A, in full"), code("x")], &["Part 1: A 1-3"]);
}

#[test]
fn parts_that_start_again_stay_in_their_problem() {
    check(
        &[md("## Problem 1"), md("### Part A"), md("### Part B"), md("## Problem 2"), md("### Part A")],
        &["Problem 1 1-3", "  Part A 2-2", "  Part B 3-3", "Problem 2 4-5", "  Part A 5-5"],
    );
}

#[test]
fn banners_and_spacers_are_not_headings_or_content() {
    check(
        &[
            md("# ═════\n# INTRO\n# ═════\n\nText"),
            md("&nbsp;\n\n---\n<a id=\"b\"></a>\n# B"),
            md("<a id='c'></a>"),
            md("# C"),
        ],
        &["INTRO 1-1", "B 2-2", "C 3-4"],
    );
}

#[test]
fn optional_depth_runs_through_its_end_marker() {
    check(
        &[md("### [OPTIONAL DEPTH] Why"), md("### Proof"), md("### [END OPTIONAL DEPTH]"), code("x")],
        &["[OPTIONAL DEPTH] Why 1-3", "  Proof 2-2"],
    );
}

#[test]
fn an_exercise_does_not_make_a_bonus_notebook_a_module() {
    let profile = |title: &str| {
        let cells = [md(title), code("# --- YOUR CODE BELOW ---"), code("# --- SOLUTION ---\nx = 1")];
        Profile::detect(&lesson(&cells))
    };
    assert_eq!([profile("# Tides"), profile("# Bonus: Tides")], [Profile::Lesson, Profile::General]);
}

#[test]
fn a_notebook_long_enough_for_several_threads_is_read_in_order() {
    let titles: Vec<String> = (0..2501).map(|number| format!("T{number}")).collect();
    let cells: Vec<Sketch> = titles.iter().map(|title| md(&format!("## {title}"))).collect();
    let lesson = lesson(&cells);
    let read: Vec<&str> = (0..lesson.sections().len()).map(|index| lesson.heading_of(index).text.as_str()).collect();
    assert_eq!(read, titles);
}
