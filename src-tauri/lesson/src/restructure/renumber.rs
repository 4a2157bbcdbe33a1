//! New numbers for the sections of a series, and the edits that carry them through the lesson.

use crate::links::Destination;
use std::collections::BTreeMap;

use arcwright_notebook::{CellKey, Notebook};
use rustc_hash::{FxHashMap, FxHashSet};

use super::contents;
use super::references::{self, Changes};
use crate::markdown::label::{Number, Numerals};
use crate::markdown::{DONE_DOT, Progress, Prose, TO_DO_DOT};
use crate::series::{Meaning, Scope, Series, label};
use crate::text::{self, TextEdit};
use crate::{HeadingId, Lesson, Place};

/// The whole new number of each section whose number changes, by section index.
#[derive(Debug, Default)]
pub struct NewNumbers(BTreeMap<usize, Vec<String>>);

/// The last piece of a section's new number, and the series that gives it the pieces before.
type Assignments = FxHashMap<usize, (usize, String)>;

impl NewNumbers {
    /// Gives sections these last pieces. Their sub-numbers follow.
    pub fn with_last_pieces(lesson: &Lesson, pieces: impl IntoIterator<Item = (usize, String)>) -> Self {
        let in_series = |(section, piece)| Some((section, (lesson.numbering().series_of(section)?, piece)));
        Self::complete(lesson, &lesson.numbering().series, &pieces.into_iter().filter_map(in_series).collect())
    }

    fn complete(lesson: &Lesson, series: &[Series], assigned: &Assignments) -> Self {
        fn number(lesson: &Lesson, series: &[Series], assigned: &Assignments, section: usize) -> Vec<String> {
            let old = label(lesson, section).map(|label| &label.number);
            let unchanged = || Some((lesson.numbering().series_of(section)?, old?.last().to_owned()));
            let Some((own, last)) = assigned.get(&section).cloned().or_else(unchanged) else {
                return old.map(|old| old.pieces.clone()).unwrap_or_default();
            };
            let mut pieces = match series[own].scope {
                Scope::Under(owner) => number(lesson, series, assigned, owner),
                _ => series[own].prefix.clone(),
            };
            pieces.push(last);
            pieces
        }
        let all = (0..lesson.sections().len()).filter_map(|section| {
            let (old, new) = (label(lesson, section)?, number(lesson, series, assigned, section));
            (old.number.pieces != new).then_some((section, new))
        });
        Self(all.collect())
    }

    /// Rewrites the pieces of a written number that name the section.
    pub(super) fn edits(&self, section: usize, written: &Number) -> Vec<TextEdit> {
        let pieces = self.0.get(&section).into_iter().flatten().zip(&written.pieces).zip(&written.ranges);
        pieces.filter(|((new, old), _)| new != old).map(|((new, _), range)| TextEdit::new(range.clone(), new)).collect()
    }
}

/// Each series hands its numbers out again in the new order, so that the reverse move restores them.
pub(super) fn after_move(before: &Lesson, after: &Lesson, moved: &FxHashSet<CellKey>) -> NewNumbers {
    let mut series = before.numbering().series.clone();
    let mut numbers: Vec<Vec<String>> = series.iter().map(|series| last_pieces(before, series)).collect();
    let old_index: FxHashMap<HeadingId, usize> = before.sections().iter().map(|section| section.id).zip(0..).collect();

    // `2.3`, dropped among the sections of 3, leaves its series and joins theirs.
    for (now, section) in after.sections().iter().enumerate().filter(|(_, section)| moved.contains(&section.id.cell)) {
        let Some(&member) = old_index.get(&section.id) else { continue };
        let around: Vec<usize> =
            after.lineage(now).skip(1).filter_map(|it| old_index.get(&after.sections()[it].id).copied()).collect();
        let Some((from, new_home)) = new_home(before, member, &around, moved) else { continue };
        let is_same = |other: &Series| {
            (other.word, other.scope, other.numerals) == (new_home.word, new_home.scope, new_home.numerals)
        };
        let to = series.iter().position(is_same).unwrap_or_else(|| {
            series.push(new_home.clone());
            numbers.push(Vec::new());
            series.len() - 1
        });
        let counts_from_one =
            |index: usize| (1..).zip(&numbers[index]).all(|(n, it)| *it == new_home.numerals.write(n));
        if counts_from_one(from) && counts_from_one(to) {
            series[from].members.retain(|&other| other != member);
            numbers[from].pop();
            series[to].members.push(member);
            numbers[to].push(new_home.numerals.write(series[to].members.len()));
        }
    }

    let position: FxHashMap<CellKey, usize> = after.cells().iter().map(|cell| cell.key()).zip(0..).collect();
    let mut assigned = Assignments::default();
    for (index, (series, numbers)) in series.iter_mut().zip(numbers).enumerate() {
        series.members.sort_by_key(|&member| (position[&before.sections()[member].id.cell], member));
        assigned.extend(series.members.iter().zip(numbers).map(|(&member, number)| (member, (index, number))));
    }
    NewNumbers::complete(before, &series, &assigned)
}

fn last_pieces(lesson: &Lesson, series: &Series) -> Vec<String> {
    series.members.iter().filter_map(|&member| Some(label(lesson, member)?.number.last().to_owned())).collect()
}

/// If the section has left the one that its series belongs to for another like it: its old series, and its new one.
fn new_home(lesson: &Lesson, member: usize, around: &[usize], moved: &FxHashSet<CellKey>) -> Option<(usize, Series)> {
    let numbering = lesson.numbering();
    let from = numbering.series_of(member)?;
    let series = &numbering.series[from];
    let owner = series.scope.section()?;
    if moved.contains(&lesson.sections()[owner].id.cell)
        || around.contains(&owner)
        || !lesson.lineage(member).any(|it| it == owner)
    {
        return None;
    }
    let kind = |section| label(lesson, section).map(|label| (label.word, label.number.pieces.len()));
    let scope = match series.scope {
        Scope::Under(_) => Scope::Under(*around.iter().find(|&&other| kind(other) == kind(owner))?),
        _ => Scope::Within(
            *around.iter().find(|&&other| lesson.sections()[other].depth == lesson.sections()[owner].depth)?,
        ),
    };
    Some((from, Series { scope, members: Vec::new(), ..series.clone() }))
}

/// Renumbers sections where they stand.
pub fn renumber(lesson: &Lesson, numbers: &NewNumbers) -> (Notebook, Changes) {
    let (after, changes) = rewrite(lesson, lesson.notebook().clone(), numbers);
    (after.notebook().clone(), changes)
}

/// `notebook` has the cells of `before`, perhaps in another order.
pub(super) fn rewrite(before: &Lesson, mut notebook: Notebook, numbers: &NewNumbers) -> (Lesson, Changes) {
    let mut changes = Changes::default();
    let tables = contents::find(before);
    let mut edits: FxHashMap<CellKey, Vec<TextEdit>> = FxHashMap::default();
    for &section in numbers.0.keys() {
        let Some(label) = label(before, section) else { continue };
        let (id, cell) = (before.sections()[section].id, before.sections()[section].cell);
        let own = numbers.edits(section, &label.number);
        let source = before.cells()[cell].source();
        let word_start = crate::markdown::label::first_word(source, before.heading_of(section).inner.start);
        let name = word_start.unwrap_or(0).min(label.number.range().start)..label.number.range().end;
        let renamed = text::apply(&source[..name.end], own.clone());
        changes.renumbered.push((source[name.clone()].to_owned(), renamed[name.start..].to_owned()));
        edits.entry(id.cell).or_default().extend(own);
    }
    if !numbers.0.is_empty() {
        for (cell, prose) in before.all_prose() {
            let own = edits.entry(before.cells()[cell].key()).or_default();
            mentions(before, cell, prose, numbers, own, &mut changes);
            let progress =
                prose.progress.as_ref().map(|line| progress(before, cell, line, numbers)).unwrap_or_default();
            changes.progress_lines += usize::from(!progress.is_empty());
            own.extend(progress);
        }
        for table in &tables {
            edits.entry(before.cells()[table.cell].key()).or_default().extend(table.renumber(before, numbers));
        }
        code_comments(before, numbers, &mut changes);
        parallel_series(before, numbers, &mut changes);
    }
    for cell in &mut notebook.cells {
        if let Some(own) = edits.remove(&cell.key()).filter(|own| !own.is_empty()) {
            *cell = cell.with_source(&text::apply(cell.source(), own));
        }
    }

    let renumbered = before.after(notebook);
    let relinked = renumbered.after(references::relink(before, &renumbered, false, &mut changes));
    let after = relinked.after(contents::reorder(before, &tables, &relinked, &mut changes));
    references::note_final_part(before, &after, &mut changes);
    (after, changes)
}

fn mentions(
    lesson: &Lesson,
    cell: usize,
    prose: &Prose,
    numbers: &NewNumbers,
    edits: &mut Vec<TextEdit>,
    changes: &mut Changes,
) {
    let (key, source) = (lesson.cells()[cell].key(), lesson.cells()[cell].source());
    for mention in &prose.mentions {
        let place = Place { cell, offset: mention.range.start };
        let is_own_label = lesson.section_at(place).is_some_and(|section| {
            lesson.sections()[section].cell == cell
                && lesson.numbering().series_of(section).is_some()
                && label(lesson, section).is_some_and(|label| label.number == mention.number)
        });
        let link = prose.links.iter().find(|link| link.text_range.contains(&place.offset));
        // A link to another file names a part of that file.
        if is_own_label || link.is_some_and(|link| !link.url.starts_with('#')) {
            continue;
        }
        let candidates = match lesson.numbering().meaning(lesson, mention, place) {
            Meaning::Nothing => continue,
            Meaning::Section(section) => vec![section],
            Meaning::OneOf(sections) => sections,
        };
        let linked = link.and_then(|link| Destination::of(lesson, link).target());
        let linked =
            candidates.iter().find(|&&section| linked.is_some_and(|to| to.id == lesson.sections()[section].id));
        let own = numbers.edits(*linked.unwrap_or(&candidates[0]), &mention.number);
        let all_agree = candidates.iter().all(|&section| numbers.edits(section, &mention.number) == own);
        if linked.is_some()
            || (all_agree
                && !mention.is_ambiguous
                && !mention.names_something_else(source, lesson.heading_of(candidates[0])))
        {
            changes.mentions += usize::from(!own.is_empty());
            edits.extend(own);
        } else if !(all_agree && own.is_empty()) {
            let context = text::shorten(&source[place.offset..text::line_at(source, place.offset).end], 32);
            changes.leave_alone(key, format!("“{context}” may or may not mean a section that was renumbered"));
        }
    }
    // `[2.5 Byte pairs](#2.5-Byte-pairs)`
    for link in prose.links.iter().filter(|link| !link.is_image && !link.text_range.is_empty()) {
        let start = crate::markdown::label::first_word(&source[..link.text_range.end], link.text_range.start);
        let Some(written) = start.and_then(|start| Number::read(source, start)) else { continue };
        let section = contents::linked_section(lesson, link);
        let is_its_number =
            |&section: &usize| label(lesson, section).is_some_and(|it| it.number.pieces == written.pieces);
        edits.extend(section.filter(is_its_number).map(|section| numbers.edits(section, &written)).unwrap_or_default());
    }
}

fn progress(lesson: &Lesson, cell: usize, line: &Progress, numbers: &NewNumbers) -> Vec<TextEdit> {
    let part = lesson.part_at(Place { cell, offset: line.current_range.start });
    let values = part.and_then(|part| {
        let numerals: Numerals = lesson.numbering().series[lesson.numbering().series_of(part)?].numerals;
        numerals.value(label(lesson, part)?.number.last()).zip(numerals.value(numbers.0.get(&part)?.last()?))
    });
    let is_its_number = |(old, _): &(usize, usize)| (*old..=old + 1).contains(&line.current);
    let values = values.filter(|it| is_its_number(it) || crate::guide::counts_parts(lesson, cell, line));
    // Parts that count from 0 are one behind their progress lines.
    let Some(current) = values.and_then(|(old, new)| (line.current + new).checked_sub(old)) else { return Vec::new() };
    let mut edits = Vec::new();
    if !lesson.cells()[cell].source()[..line.current_range.start].ends_with("Part ") {
        edits.push(TextEdit::new(line.current_range.clone(), current.to_string()));
    }
    if line.filled() == line.current && current <= line.dots.len() {
        let dot = |index| if index < current { DONE_DOT } else { TO_DO_DOT };
        edits.extend(line.dots.iter().enumerate().map(|(index, (range, _))| TextEdit::new(range.clone(), dot(index))));
    }
    edits
}

/// Code is never rewritten, so a comment that names a renumbered section is pointed out.
fn code_comments(lesson: &Lesson, numbers: &NewNumbers, changes: &mut Changes) {
    for (cell, code) in lesson.all_code() {
        for comment in code.comments() {
            for mention in crate::markdown::label::mentions(comment, 0..comment.len()) {
                if let Meaning::Section(section) = lesson.numbering().meaning(lesson, &mention, Place::before(cell))
                    && !mention.is_ambiguous
                    && !numbers.edits(section, &mention.number).is_empty()
                {
                    let message = format!("a comment in the code still says “{}”", &comment[mention.range]);
                    changes.leave_alone(lesson.cells()[cell].key(), message);
                }
            }
        }
    }
}

/// Exercises are often numbered once more under "Solutions". Whether the two runs belong together is the author's call.
fn parallel_series(lesson: &Lesson, numbers: &NewNumbers, changes: &mut Changes) {
    let all = &lesson.numbering().series;
    let is_renumbered = |series: &Series| series.members.iter().any(|member| numbers.0.contains_key(member));
    for series in all.iter().filter(|series| !is_renumbered(series)) {
        if let Scope::Within(parent) = series.scope
            && ["solution", "answer"].iter().any(|word| lesson.heading_of(parent).keys.words.contains(word))
            && all.iter().any(|other| other.word == series.word && is_renumbered(other))
        {
            let message = format!("the numbers under “{}” are still the old ones", lesson.heading_of(parent).text);
            changes.leave_alone(lesson.sections()[parent].id.cell, message);
        }
    }
}
