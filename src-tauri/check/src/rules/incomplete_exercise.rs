//! An exercise does not follow the pattern: a description, the reader's code, and a solution with its tests.
//!
//! The solution is the next code cell, under `# --- SOLUTION ---`, or is commented out in the reader's cell. Its tests are
//! `assert` statements, with it or in the code cell after it.

use arcwright_lesson::exercise;

use super::prelude::*;

pub(super) fn check(context: &Context, findings: &mut Findings) {
    let lesson = context.lesson;
    let cells: Vec<usize> = lesson.all_code().map(|(cell, _)| cell).collect();
    let is_blank = |cell: usize| {
        lesson.code(cell).is_some_and(exercise::has_blank) && !exercise::is_solution(&lesson.cells()[cell])
    };
    for (nth, &cell) in cells.iter().enumerate() {
        if exercise::is_solution(&lesson.cells()[cell])
            && !cells[..nth]
                .last()
                .is_some_and(|&before| is_blank(before) || exercise::is_solution(&lesson.cells()[before]))
        {
            findings.warning(At::Cell(cell), "this solution follows no cell for the reader's code");
        }
        if !is_blank(cell) {
            continue;
        }
        if !(cell.saturating_sub(2)..cell).any(|before| lesson.prose(before).is_some()) {
            findings.warning(At::Cell(cell), "no description comes before this exercise");
        }
        let has_marker = |&&cell: &&usize| {
            context.source(cell).lines().any(exercise::starts_solution) || exercise::is_solution(&lesson.cells()[cell])
        };
        let Some(solution) =
            cells[nth..].iter().take(2).filter(|it| **it == cell || !is_blank(**it)).position(|it| has_marker(&it))
        else {
            findings.warning(At::Cell(cell), "this exercise has no solution");
            continue;
        };
        // A toy is judged by playing with it.
        let is_toy = lesson
            .section_at(Place::before(cell))
            .is_some_and(|it| super::missing_build_a_toy::is_toy(lesson.heading_of(it)));
        if !is_toy && !cells[nth..].iter().take(solution + 2).any(|&it| context.source(it).contains("assert")) {
            findings.warning(At::Cell(cells[nth + solution]), "no `assert` tests this exercise's solution");
        }
    }
}
