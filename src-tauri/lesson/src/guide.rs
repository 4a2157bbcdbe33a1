//! Writes the furniture of a guide from its own headings: transitions, action cards, progress lines, contents.

use std::ops::RangeInclusive;

use arcwright_notebook::{CellKind, Notebook};

use crate::links::{Spelling, percent_encode};
use crate::markdown::label::Numerals;
use crate::markdown::{DONE_DOT, Progress, TO_DO_DOT};
use crate::restructure::{NewNumbers, cells, contents, renumber};
use crate::series::label;
use crate::text::{self, TextEdit, escape_markdown};
use crate::{Lesson, Place, Profile, marks};

/// How many links a list of action cards has.
pub const CARDS: RangeInclusive<usize> = 3..=6;

/// A link to a section: a smart link, or with a `spelling` an anchor.
pub fn link(lesson: &Lesson, section: usize, spelling: Option<Spelling>) -> String {
    let own = &lesson.sections()[section];
    let target = crate::links::Target { id: own.id, cell: own.cell };
    let anchor = spelling.and_then(|spelling| lesson.targets().anchor(lesson, target, spelling)).unwrap_or_default();
    format!("[{}](#{})", escape_markdown(&lesson.heading_of(section).text), percent_encode(&anchor))
}

/// The sections of a part that a smart link can reach: its own, and deeper ones if those are too few.
pub fn topics(lesson: &Lesson, part: usize) -> Vec<usize> {
    let own = &lesson.sections()[part];
    let is_topic = |&section: &usize| {
        let (inner, heading) = (&lesson.sections()[section], lesson.heading_of(section));
        let is_completion = own.part.as_ref().is_some_and(|part| part.completion == Some(inner.cell));
        let matching = lesson.targets().matching(lesson, &heading.text);
        !is_completion && matches!(matching.as_slice(), [only] if only.id == inner.id)
    };
    let all: Vec<usize> = lesson.descendants(part).filter(is_topic).collect();
    let direct: Vec<usize> = all.iter().copied().filter(|&it| lesson.sections()[it].parent == Some(part)).collect();
    let mut topics = if direct.len() >= *CARDS.start() { direct } else { all };
    topics.truncate(*CARDS.end());
    topics
}

/// The marker and its list.
pub fn action_cards(lesson: &Lesson, topics: &[usize]) -> String {
    topics
        .iter()
        .fold("<!-- action-cards -->\n".into(), |cards, &topic| format!("{cards}\n- {}", link(lesson, topic, None)))
}

/// Which of its series a part is, counting from 1, and of how many.
pub fn position(lesson: &Lesson, part: usize) -> Option<(usize, usize)> {
    let members = &lesson.numbering().series[lesson.numbering().series_of(part)?].members;
    let parts: Vec<usize> = members.iter().copied().filter(|&it| lesson.sections()[it].part.is_some()).collect();
    Some((parts.iter().position(|&other| other == part)? + 1, parts.len()))
}

/// A progress line may count anything. One that counts the parts has dots, or their number as its total.
pub fn counts_parts(lesson: &Lesson, cell: usize, line: &Progress) -> bool {
    let part = lesson.part_at(Place { cell, offset: line.current_range.start });
    !line.dots.is_empty() || part.and_then(|part| position(lesson, part)).is_some_and(|(_, total)| total == line.total)
}

fn dots((current, total): (usize, usize)) -> String {
    (1..=total).map(|nth| if nth <= current { DONE_DOT } else { TO_DO_DOT }).collect()
}

/// What makes a progress line true. One that has no dots gets none.
pub fn progress_edits(line: &Progress, (current, total): (usize, usize)) -> Vec<TextEdit> {
    let mut edits = Vec::new();
    edits.extend((line.current != current).then(|| TextEdit::new(line.current_range.clone(), current.to_string())));
    edits.extend((line.total != total).then(|| TextEdit::new(line.total_range.clone(), total.to_string())));
    if let (Some((first, _)), Some((last, _))) = (line.dots.first(), line.dots.last())
        && (line.dots.len() != total || line.filled() != current)
    {
        edits.push(TextEdit::new(first.start..last.end, dots((current, total))));
    }
    edits
}

/// The text of a transition cell for a part.
pub fn transition(lesson: &Lesson, part: usize) -> String {
    let (section, heading, topics) = (&lesson.sections()[part], lesson.heading_of(part), topics(lesson, part));
    let position = position(lesson, part).unwrap_or((1, 1));
    let names: Vec<String> = topics.iter().map(|&topic| escape_markdown(&lesson.heading_of(topic).text)).collect();
    let context = match names.is_empty() {
        true => format!("{}: say what this part is about.", marks::TO_DO),
        false => format!("In this part: {}.\n\n{}", names.join("; "), action_cards(lesson, &topics)),
    };
    let written = lesson.cells()[section.cell].source()[heading.inner.clone()].replace('\n', " ");
    text::fill(
        include_str!("../templates/transition.md"),
        &[
            ("heading", &format!("{} {written}", "#".repeat(heading.level.into()))),
            ("progress", &format!("**Progress: {} of {}** {}", position.0, position.1, dots(position))),
            ("minutes", &text::count(lesson.reading_minutes(section.cells()).max(1), "minute")),
            ("context", &context),
        ],
    )
}

/// The text of a contents cell, or `None` if there is nothing to list.
pub fn contents(lesson: &Lesson, profile: Profile) -> Option<String> {
    let all = lesson.sections();
    let is_titled = all.iter().filter(|section| section.depth == 0).count() == 1;
    let listed: Vec<usize> = match lesson.parts().collect::<Vec<_>>() {
        parts if parts.len() > 1 => parts,
        _ => (0..all.len()).filter(|&section| all[section].depth == usize::from(is_titled)).collect(),
    };
    let spelling = (profile != Profile::Guide).then_some(Spelling::Jupyter);
    let rows: Vec<String> = listed.iter().map(|&section| format!("- {}", link(lesson, section, spelling))).collect();
    let level = "#".repeat(lesson.heading_of(*listed.first()?).level.into());
    Some(format!("{level} Contents\n\n{}", rows.join("\n")))
}

/// Inserts a Markdown cell, splitting another if the place is inside it. Returns its index.
pub fn insert(notebook: &mut Notebook, place: Place, source: &str) -> usize {
    if place.offset > 0 {
        cells::split(notebook, place.cell, place.offset);
    }
    let (index, cell) =
        (place.cell + usize::from(place.offset > 0), notebook.ids().new_cell(CellKind::Markdown, source));
    notebook.cells.insert(index, cell);
    index
}

/// Adds a part after the one that `cell` is in, in the style of the others. Later numbers, progress lines and contents
/// follow. Returns the notebook and the index of the part's first cell.
pub fn insert_part(lesson: &Lesson, cell: usize, title: &str) -> (Notebook, usize) {
    let sections = lesson.sections();
    let previous = lesson.parts().take_while(|&part| sections[part].start.cell <= cell).last();
    let model = previous.or(lesson.parts().next());
    let series = model.and_then(|model| lesson.numbering().series_of(model)).map(|it| &lesson.numbering().series[it]);
    let numerals = series.map_or(Numerals::Digits, |series| series.numerals);
    let values: Vec<(usize, usize)> =
        series.map(|it| it.members.iter().copied().zip(it.values(lesson)).collect()).unwrap_or_default();
    let value = match values.iter().find(|(part, _)| Some(*part) == model) {
        Some((_, value)) => value + usize::from(previous.is_some()),
        None => 1,
    };
    let later = values
        .iter()
        .filter(|(part, _)| Some(*part) > previous)
        .map(|(part, value)| (*part, numerals.write(value + 1)));
    let shifted = lesson.after(renumber(lesson, &NewNumbers::with_last_pieces(lesson, later)).0);

    let place = match (previous, model) {
        (Some(previous), _) => shifted.sections()[previous].end,
        (None, Some(first)) => shifted.sections()[first].start,
        (None, None) => Place::before(lesson.cells().len().min(cell + 1)),
    };
    let level = model.map_or(2, |model| lesson.heading_of(model).level);
    let word = model.and_then(|model| {
        let word = label(lesson, model)?.word;
        lesson.heading_of(model).text.split(|c: char| !c.is_alphabetic()).find(|written| written.to_lowercase() == word)
    });
    let name = format!("{} {}", word.unwrap_or("Part"), numerals.write(value));
    let mut notebook = shifted.notebook().clone();
    let index = insert(
        &mut notebook,
        place,
        &format!("{} {name}: {}", "#".repeat(level.into()), escape_markdown(title.trim())),
    );

    let style = model.and_then(|model| sections[model].part.as_ref());
    if style.is_some_and(|style| style.completion.is_some()) {
        insert(&mut notebook, Place::before(index + 1), &format!("### You've Completed {name}"));
    }
    let grown = shifted.after(notebook.clone());
    let Some(part) = grown.part_at(Place::before(index)) else { return (notebook, index) };
    if style.is_some_and(|style| style.has_transition) {
        notebook.cells[index] = notebook.cells[index].with_source(&transition(&grown, part));
    }
    let lists = contents::find(&grown);
    for (cell, prose) in grown.all_prose().filter(|(cell, _)| *cell != index) {
        let position = grown.part_at(Place::before(cell)).and_then(|part| position(&grown, part));
        let mut edits =
            prose.progress.as_ref().zip(position).map(|(line, it)| progress_edits(line, it)).unwrap_or_default();
        let lacking = lists.iter().filter(|list| list.cell == cell && list.missing(&grown) == [part]);
        edits.extend(lacking.filter_map(|list| list.add_row(&grown, part)));
        notebook.cells[cell] = notebook.cells[cell].with_source(&text::apply(grown.cells()[cell].source(), edits));
    }
    (notebook, index)
}
