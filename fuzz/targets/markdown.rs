//! Math and marker scanning: every range is text of its cell, formulas hide what is in them, and the moves, checks and
//! fixes that use those ranges do not panic.

#![no_main]

use arcwright_check::{Inputs, fix_all};
use arcwright_lesson::markdown::{Prose, math};
use arcwright_lesson::restructure::Move;
use arcwright_lesson::{Lesson, Place, Profile};
use arcwright_notebook::testing::notebook;

fn check_ranges(source: &str, prose: &Prose) {
    let formulas = math::find(source);
    assert!(formulas.windows(2).all(|pair| pair[0].range.end <= pair[1].range.start), "formulas overlap");
    assert_eq!(math::mask(source, &formulas).len(), source.len());
    let ranges = (formulas.iter().flat_map(|it| [&it.range, &it.tex]))
        .chain(prose.headings.iter().flat_map(|it| [&it.range, &it.inner]))
        .chain(prose.links.iter().flat_map(|it| [&it.range, &it.text_range].into_iter().chain(&it.url_range)))
        .chain(prose.lists.iter().flat_map(|it| it.rows.iter().map(|row| &row.range).chain([&it.range])))
        .chain(prose.text.iter().chain(&prose.verbatim).chain(&prose.comments));
    for range in ranges {
        assert!(source.get(range.clone()).is_some(), "{range:?} is not text of {source:?}");
    }
    let starts = prose.headings.iter().map(|it| it.range.start).chain(prose.comments.iter().map(|it| it.start));
    for start in starts {
        assert!(!formulas.iter().any(|it| it.range.start < start && start < it.range.end), "found in a formula");
    }
}

libfuzzer_sys::fuzz_target!(init: arcwright_fuzz::allow_caught_panics(), |text: &str| {
    let lesson = Lesson::new(notebook(&arcwright_fuzz::cells(text)));
    for (cell, prose) in lesson.all_prose() {
        check_ranges(lesson.cells()[cell].source(), prose);
    }
    if let Some(last) = lesson.sections().len().checked_sub(1) {
        drop(Move::section(&lesson, last, lesson.sections()[0].start).apply(&lesson));
        drop(Move::section(&lesson, last / 2, Place::before(lesson.cells().len())).apply(&lesson));
    }
    let profile = [Profile::General, Profile::Lesson, Profile::Guide][text.len() % 3];
    fix_all(&lesson, &Inputs::alone(profile, &Default::default(), &|_| true), true);
});
