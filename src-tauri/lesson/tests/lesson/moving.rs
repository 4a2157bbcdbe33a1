use arcwright_lesson::restructure::{Move, MoveError, Moved};
use arcwright_lesson::{Lesson, Place};
use arcwright_notebook::testing::{Sketch, code, md, sketch};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use self::To::{After, Before};
use crate::lesson;

enum To {
    Before(&'static str),
    After(&'static str),
}

fn find(lesson: &Lesson, title: &str) -> usize {
    (0..lesson.sections().len()).find(|&section| lesson.heading_of(section).text.contains(title)).unwrap()
}

fn moved(title: &str, to: To, cells: &[Sketch]) -> Result<Moved, MoveError> {
    let lesson = lesson(cells);
    let to = match to {
        Before(title) => lesson.sections()[find(&lesson, title)].start,
        After(title) => lesson.sections()[find(&lesson, title)].end,
    };
    Move::section(&lesson, find(&lesson, title), to).apply(&lesson)
}

#[track_caller]
fn check_move(title: &str, to: To, before: &[Sketch], after: &[Sketch]) -> Moved {
    let moved = moved(title, to, before).unwrap();
    assert_eq!(sketch(&moved.notebook), after);
    moved
}

/// What becomes of an introduction when the third of three parts is moved first.
#[track_caller]
fn check_intro(before: &str, after: &str) -> Moved {
    check_move(
        "Mode",
        Before("Mean"),
        &[md(before), md("## Part 1: Mean"), md("## Part 2: Median"), md("## Part 3: Mode"), code("mode()")],
        &[md(after), md("## Part 1: Mode"), code("mode()"), md("## Part 2: Mean"), md("## Part 3: Median")],
    )
}

#[test]
fn moving_a_part_renumbers_and_relinks() {
    let moved = check_intro("[go](#Part-3:-Mode)", "[go](#Part-1:-Mode)");
    assert_eq!(moved.cells, 1..3);
    assert_eq!(
        moved.changes.summary(),
        ["Renumbered Part 1 → Part 2, Part 2 → Part 3, Part 3 → Part 1.", "Updated 1 link."]
    );
}

#[test]
fn links_keep_their_spelling() {
    check_intro(
        "[a](#part-3-mode) [b](#Part-3%3A-Mode) [c](#part-3)",
        "[a](#part-1-mode) [b](#Part-1%3A-Mode) [c](#part-1)",
    );
    check_intro("[a][m]\n\n[m]: #Part-3:-Mode", "[a][m]\n\n[m]: #Part-1:-Mode");
    check_intro("<a href=\"#Part-3:-Mode\">Part 3</a>", "<a href=\"#Part-1:-Mode\">Part 1</a>");
    check_intro("[Part 3: Mode](#) and [Mode](#)", "[Part 1: Mode](#) and [Mode](#)");
}

#[test]
fn mentions_follow_unless_they_may_mean_something_else() {
    check_intro("See Part 3, or part 1.", "See Part 1, or part 2.");
    for verbatim in ["`Part 3`", "$Part 3$", "[Part 3](other.ipynb)", "Part 30", "Apart 3"] {
        assert_eq!(check_intro(verbatim, verbatim).changes.left_alone, []);
    }
    for doubtful in [
        "Parts 1 and 3",
        "Part 3 of the book",
        "Chapter 7, Part 3",
        "ISLR Part 3",
        "last week's Part 3",
        "the paper (Part 3)",
        "Part 1-3",
    ] {
        assert_eq!(check_intro(doubtful, doubtful).changes.left_alone.len(), 1, "{doubtful}");
    }
}

#[test]
fn contents_follow_as_a_list_or_a_table() {
    check_intro(
        "1. [Mean](#)\n   - why\n2. [Median](#)\n3. [Mode](#)\n4. Goodbye",
        "1. [Mode](#)\n2. [Mean](#)\n   - why\n3. [Median](#)\n4. Goodbye",
    );
    check_intro(
        "| Part | Time |\n|---|---|\n| 1. Part 1 | a |\n| 2. Part 2 | b |\n| 3. Part 3 | c |",
        "| Part | Time |\n|---|---|\n| 1. Part 1 | c |\n| 2. Part 2 | a |\n| 3. Part 3 | b |",
    );
    check_intro("- tired? Part 1\n- keen? Part 3", "- tired? Part 2\n- keen? Part 1");
}

#[test]
fn progress_lines_and_completion_headings_follow() {
    check_move(
        "B",
        Before("A"),
        &[
            md("## Part 1: A\n**Progress: 1 of 2** 🔵⚪"),
            md("### You've Completed Part 1"),
            md("## Part 2: B\n**Progress: 2 of 2** 🔵🔵"),
            md("### Part 2: B in full"),
        ],
        &[
            md("## Part 1: B\n**Progress: 1 of 2** 🔵⚪"),
            md("### Part 1: B in full"),
            md("## Part 2: A\n**Progress: 2 of 2** 🔵🔵"),
            md("### You've Completed Part 2"),
        ],
    );
}

#[test]
fn each_of_twelve_parts_keeps_its_own_links() {
    let mut cells = vec![md("[Part 1](#) [Part 10](#)")];
    cells.extend((1..=12).map(|number| md(&format!("## Part {number}: T{number}x"))));
    let moved = moved("T10x", Before("T1x"), &cells).unwrap();
    assert_eq!(moved.notebook.cells[0].source(), "[Part 2](#) [Part 1](#)");
}

#[test]
fn every_kind_of_series_hands_out_the_numbers_it_has() {
    for [first, second] in [
        ["PART 2", "PART 5"],
        ["Section A", "Section C"],
        ["Part I", "Part IV"],
        ["2.3", "2.4"],
        ["1.", "2."],
        ["1.0", "2.0"],
        ["a)", "b)"],
    ] {
        let heading = |number, title| md(&format!("## {number} {title}"));
        check_move(
            "y",
            Before("x"),
            &[heading(first, "x"), heading(second, "y")],
            &[heading(first, "y"), heading(second, "x")],
        );
    }
    check_move(
        "Python 3",
        Before("Python 2"),
        &[md("# Python 2"), md("# Python 3")],
        &[md("# Python 3"), md("# Python 2")],
    );
    check_move("7 tips", Before("3 ways"), &[md("# 3 ways"), md("# 7 tips")], &[md("# 7 tips"), md("# 3 ways")]);
}

#[test]
fn sub_numbers_follow_and_exercises_count_on_across_parts() {
    check_move(
        "b",
        Before("Part 1"),
        &[
            md("# Part 1"),
            md("## 1.1 x"),
            md("## Exercise 1"),
            md("# Part 2 b"),
            md("## 2.1 y"),
            md("## Exercise 2\nas in section 1.1"),
        ],
        &[
            md("# Part 1 b"),
            md("## 1.1 y"),
            md("## Exercise 1\nas in section 2.1"),
            md("# Part 2"),
            md("## 2.1 x"),
            md("## Exercise 2"),
        ],
    );
}

#[test]
fn a_subsection_takes_the_number_of_its_new_parent() {
    check_move(
        "x",
        After("z"),
        &[md("# 1. A"), md("## 1.1 x"), md("## 1.2 y"), md("# 2. B"), md("## 2.1 z")],
        &[md("# 1. A"), md("## 1.1 y"), md("# 2. B"), md("## 2.1 z"), md("## 2.2 x")],
    );
}

#[test]
fn a_cell_is_split_at_its_heading_unless_only_spacers_are_above() {
    check_move("B", Before("A"), &[md("## A"), md("end of A\n## B")], &[md("## B"), md("## A"), md("end of A")]);
    check_move("B", Before("A"), &[md("## A"), md("&nbsp;\n## B")], &[md("&nbsp;\n## B"), md("## A")]);
    check_move("A", After("B"), &[md("## A\na\n\n---\n## B\nb")], &[md("---\n## B\nb"), md("## A\na")]);
}

#[test]
fn the_steps_of_an_algorithm_are_not_the_steps_of_the_lesson() {
    let list = "\n\n- Step 1: pick centres\n- Step 2: assign points";
    let (before, after) = (md(&format!("## Step 1: Cluster{list}")), md(&format!("## Step 2: Cluster{list}")));
    check_move("Plot", Before("Cluster"), &[before, md("## Step 2: Plot")], &[md("## Step 1: Plot"), after]);
}

#[test]
fn solutions_follow_their_exercises_or_are_pointed_out() {
    let cells = |a: &str, b: &str| {
        [
            md(&format!("## Exercise 1 {a}")),
            md("### Solution 1"),
            md(&format!("## Exercise 2 {b}")),
            md("### Solution 2"),
        ]
    };
    check_move("2 y", Before("1 x"), &cells("x", "y"), &cells("y", "x"));
    let apart =
        ["## Tasks", "### Exercise 1 p", "### Exercise 2 q", "## Solutions", "### Exercise 1", "### Exercise 2"]
            .map(md);
    assert!(moved("2 q", Before("1 p"), &apart).unwrap().changes.left_alone[0].message.contains("Solutions"));
}

#[test]
fn a_section_cannot_move_into_itself() {
    let cells = [md("# A"), md("## B"), md("# C")];
    assert_eq!(moved("A", Before("B"), &cells).unwrap_err(), MoveError::IntoItself);
    assert_eq!(moved("A", Before("C"), &cells).unwrap_err(), MoveError::AlreadyThere);
}

fn warnings(intro: &str, first: &str, second: &str) -> Vec<String> {
    let cells = [code(intro), md("## Part 1: A"), code(first), md("## Part 2: B"), code(second)];
    let previewed = Move::section(&lesson(&cells), 1, Place::before(1)).preview(&lesson(&cells)).unwrap();
    let warnings = moved("B", Before("A"), &cells).unwrap().warnings;
    assert_eq!(previewed.len(), warnings.len());
    for warning in &warnings {
        let cell = warning.place.cell.unwrap() + 1;
        assert!(warning.message.starts_with(&format!("cell {cell} ")), "{warning:?}");
    }
    arcwright_lesson::warning::texts(&warnings)
}

#[test]
fn a_use_before_its_definition_is_warned_of_and_allowed() {
    assert_eq!(
        warnings("", "rate = 2", "print(rate)"),
        ["cell 3 (Part 1: B) uses `rate` before cell 5 (Part 2: A) defines it"]
    );
    assert!(warnings("def f(): return rate", "rate = 2", "f()")[0].contains("through `f`, uses `rate`"));
}

#[test]
fn seeing_another_definition_is_warned_of() {
    assert_eq!(
        warnings("t = 1", "t = 2", "print(t)"),
        ["cell 3 (Part 1: B) sees a different `t`: that of cell 1, not of cell 5 (Part 2: A)"]
    );
}

#[test]
fn passing_a_change_in_place_is_warned_of() {
    assert_eq!(
        warnings("queue = [1]", "queue.pop()", "print(queue)"),
        ["cell 3 (Part 1: B) now uses `queue` before cell 5 (Part 2: A) changes it"]
    );
    assert_eq!(
        warnings("queue = [1]", "print(queue)", "queue.pop()"),
        ["cell 5 (Part 2: A) now uses `queue` after cell 3 (Part 1: B) changes it"]
    );
    assert!(warnings("table = load()", "table.sample(3)", "print(table)").is_empty());
    assert!(warnings("import os", "os.environ['A'] = '1'", "os.getcwd()").is_empty());
}

#[test]
fn harmless_reorderings_are_quiet() {
    assert!(warnings("import re", "import re, os", "re.split").is_empty());
    assert!(warnings("", "rate = 2", "def f(): return rate").is_empty());
    assert!(warnings("", "x = 1\nprint(x)", "x = 2\nprint(x)").is_empty());
}

/// A guide with contents, links, mentions, progress lines and sub-numbers. `sizes` are the topics in each part.
fn guide(sizes: &[usize]) -> Vec<Sketch> {
    let row = |part| format!("{part}. [Part {part}: T{part}](#Part-{part}:-T{part})\n");
    let mut cells = vec![md(&format!("# Guide\n\n{}", (1..=sizes.len()).map(row).collect::<String>()))];
    for (part, &size) in (1..).zip(sizes) {
        let dots = "🔵".repeat(part) + &"⚪".repeat(sizes.len() - part);
        cells.push(md(&format!("## Part {part}: T{part}\n**Progress: {part} of {}** {dots}", sizes.len())));
        for topic in 1..=size {
            cells.push(md(&format!(
                "### {part}.{topic} S{part}x{topic}\nSee Part 1 and [{part}.1](#{part}.1-S{part}x1)."
            )));
            cells.push(code(&format!("v{part} = {topic}")));
        }
        cells.push(md(&format!("### You've Completed Part {part}")));
    }
    cells
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 1500, rng_seed: RngSeed::Fixed(3), failure_persistence: None, ..Default::default() })]

    #[test]
    fn a_move_of_whole_cells_and_its_reverse_restore_the_bytes(
        sizes in prop::collection::vec(0..4usize, 2..5), first: prop::sample::Index, to: prop::sample::Index, length in 0..6usize,
    ) {
        let original = lesson(&guide(&sizes));
        let count = original.cells().len();
        let cells = match length {
            0 => first.get(original.sections()).cells(),
            _ => first.index(count)..(first.index(count) + length).min(count),
        };
        let to = to.index(count + 1);
        let Ok(there) = Move::cells(cells.clone(), Place::before(to)).apply(&original) else { return Ok(()) };
        let home = if to < cells.start { cells.end } else { cells.start };
        let back = Move::cells(there.cells, Place::before(home)).apply(&Lesson::new(there.notebook)).unwrap();
        prop_assert_eq!(sketch(&back.notebook), sketch(original.notebook()));
        prop_assert_eq!(back.notebook.to_bytes(), original.notebook().to_bytes());
    }
}
