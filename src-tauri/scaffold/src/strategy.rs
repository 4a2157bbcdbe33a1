//! The reading strategy: named passes, with times that are computed from the lesson.

use arcwright_lesson::scaffolds::notes::{self, LONG_LESSON};
use arcwright_lesson::text::{count, fill};
use arcwright_lesson::{Lesson, Warning, WarningCode, exercise};
use arcwright_notebook::CellKind;

use crate::{Applied, Candidate, Placement, Spec, Toolkit, insert};

const MINUTES_AN_EXERCISE: usize = 8;
const CODE_LINES_A_MINUTE: usize = 8;
/// A shorter lesson needs no signpost, whatever it holds.
const SHORT_LESSON: usize = 15;

/// By their cells or, where there are more of those, their headings.
fn exercises(lesson: &Lesson) -> usize {
    let is_exercise = |section: &usize| {
        let heading = lesson.heading_of(*section);
        heading.label.as_ref().is_some_and(|it| ["exercise", "problem", "task"].contains(&it.word))
            && !heading.keys.words.contains("solution")
    };
    exercise::all(lesson).len().max((0..lesson.sections().len()).filter(is_exercise).count())
}

fn has_widgets(lesson: &Lesson) -> bool {
    lesson
        .all_code()
        .flat_map(|(_, code)| &code.statements)
        .flat_map(|it| &it.imports)
        .any(|import| import.module.starts_with("ipywidgets"))
}

/// Why the lesson needs one.
pub(crate) fn signals(lesson: &Lesson, toolkit: &Toolkit) -> Vec<String> {
    let (cells, exercises) = (lesson.cells().len(), exercises(lesson));
    let signals = [
        (cells >= LONG_LESSON).then(|| count(cells, "cell")),
        (exercises > 1).then(|| count(exercises, "exercise")),
        has_widgets(lesson).then(|| "widgets".into()),
        (toolkit.exists && !toolkit.exports.is_empty()).then(|| "a toolkit to point to".into()),
    ];
    signals.into_iter().flatten().filter(|_| cells >= SHORT_LESSON).collect()
}

/// At the end of the introduction: before the first heading after the title.
fn usual_place(lesson: &Lesson) -> (usize, u8) {
    let title = lesson.sections().first().map_or(0, |first| first.cell);
    // A lesson that opens with "Part A" has no title.
    if let Some(first) = lesson.sections().first().filter(|_| {
        lesson.heading_of(0).level > 1 && lesson.heading_of(0).label.as_ref().is_some_and(|it| it.word == "part")
    }) {
        return (first.start.cell, lesson.heading_of(0).level);
    }
    let next = (0..lesson.sections().len())
        .find(|&it| lesson.sections()[it].cell > title && lesson.sections()[it].start.offset == 0);
    match next.filter(|&it| lesson.sections()[it].start.cell <= title + 6) {
        Some(next) => (lesson.sections()[next].start.cell, lesson.heading_of(next).level.max(2)),
        None => (lesson.cells().len().min(title + 1), 2),
    }
}

/// Much code and hardly a sentence: it goes with a talk or a book, and has no narrative of its own to read.
fn is_listing(lesson: &Lesson) -> bool {
    let of = |kind| lesson.cells().iter().filter(move |cell| cell.kind() == kind).map(|cell| cell.source());
    let code_lines: usize = of(CellKind::Code).map(|it| it.lines().count()).sum();
    code_lines > 100 && of(CellKind::Markdown).map(|it| it.split_whitespace().count()).sum::<usize>() < 2 * code_lines
}

pub(crate) fn candidate(lesson: &Lesson, toolkit: &Toolkit) -> Option<Candidate> {
    let signals = signals(lesson, toolkit);
    let has_code = lesson.cells().iter().any(|cell| cell.kind() == CellKind::Code) && !is_listing(lesson);
    (lesson.scaffolds().strategy.is_none() && !signals.is_empty() && has_code && lesson.sections().len() > 1).then(
        || Candidate {
            id: "strategy".into(),
            cell: usual_place(lesson).0.max(1),
            title: "Tell the reader how to work through it".into(),
            evidence: format!("the lesson has {}", signals.join(", ")),
            spec: Spec::Strategy(Placement::default()),
        },
    )
}

pub(crate) fn apply(placement: &Placement, lesson: &Lesson, toolkit: &Toolkit) -> Applied {
    let mut notebook = lesson.notebook().clone();
    if let Some(existing) = &lesson.scaffolds().strategy {
        return Applied {
            remarks: vec![
                Warning::new(WarningCode::AlreadyThere, "the lesson already has a reading strategy")
                    .about_cell(existing.cell),
            ],
            ..Applied::new(notebook, existing.cell)
        };
    }
    let main = || (0..lesson.cells().len()).filter(|&cell| !lesson.role(cell).is_optional());
    let code_lines: usize = main()
        .map(|it| &lesson.cells()[it])
        .filter(|it| it.kind() == CellKind::Code)
        .map(|it| it.source().lines().filter(|it| !it.trim().is_empty()).count())
        .sum();
    let rounded = |minutes: usize| minutes.max(1).next_multiple_of(5).to_string();
    let ((at, level), exercises) = (usual_place(lesson), exercises(lesson));
    let with_widgets = |text| if has_widgets(lesson) { text } else { "" };
    let has_toolkit = !toolkit.exports.is_empty() && (toolkit.exists || notes::exports(lesson).is_some());
    let is_wanted = |paragraph: &&str| {
        (code_lines > 0 || !paragraph.contains("{second}"))
            && (exercises > 0 || !paragraph.contains("{third}"))
            && (has_toolkit || !paragraph.contains("{link}"))
    };
    let template =
        include_str!("../templates/strategy.md").split("\n\n").filter(is_wanted).collect::<Vec<_>>().join("\n\n");
    let values = [
        ("level", "#".repeat(level.into())),
        ("first", rounded(lesson.reading_minutes(main()))),
        ("running", if code_lines > 0 { "running each cell as it is, " } else { "" }.into()),
        ("second", rounded(code_lines / CODE_LINES_A_MINUTE)),
        ("third", rounded(exercises * MINUTES_AN_EXERCISE)),
        ("exercises", if exercises == 1 { "exercise" } else { "exercises" }.into()),
        ("widgets_later", with_widgets(" Leave the widgets for now.").into()),
        ("widgets_now", with_widgets(" Now play with the widgets.").into()),
        ("link", toolkit.link()),
    ];
    let text = fill(&template, &values.iter().map(|(name, value)| (*name, value.as_str())).collect::<Vec<_>>());
    let cell = insert(&mut notebook, placement.after.unwrap_or(at), CellKind::Markdown, &text);
    Applied::new(notebook, cell)
}
