//! Lists and tables whose rows stand for sections, and so follow their order.

use arcwright_notebook::{CellKey, Notebook};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Changes, NewNumbers};
use crate::links::{Destination, Target};
use crate::markdown::label::{Number, first_word};
use crate::markdown::{Link, List, Prose, Row};
use crate::series::{Meaning, label};
use crate::text::{self, TextEdit};
use crate::{Lesson, Place};

#[derive(Debug)]
pub struct Contents {
    pub cell: usize,
    /// An index into the cell's lists.
    pub list: usize,
    /// The section that each row stands for.
    pub sections: Vec<Option<usize>>,
    /// It stands under a heading such as "Contents".
    pub is_titled: bool,
}

/// A list is contents if it is titled so, or names most of some group of sections. A "see also" list is neither.
pub fn find(lesson: &Lesson) -> Vec<Contents> {
    let group_of = |section: usize| match lesson.numbering().series_of(section) {
        Some(series) => (None, Some(series)),
        None => (lesson.sections()[section].parent, None),
    };
    let mut group_sizes: FxHashMap<_, usize> = FxHashMap::default();
    (0..lesson.sections().len()).for_each(|section| *group_sizes.entry(group_of(section)).or_default() += 1);

    let has_labels = (0..lesson.sections().len()).any(|section| label(lesson, section).is_some());
    let mut found = Vec::new();
    for (cell, prose) in lesson.all_prose() {
        for (index, list) in prose.lists.iter().enumerate().filter(|(_, list)| list.rows.len() > 1) {
            let sections: Vec<_> =
                list.rows.iter().map(|row| section_of_row(lesson, cell, prose, list, row, has_labels)).collect();
            let distinct: FxHashSet<usize> = sections.iter().flatten().copied().collect();
            let top_rows = list.rows.iter().filter(|row| row.depth == list.rows[0].depth).count();
            if distinct.len() < 2 || distinct.len() * 2 < top_rows {
                continue;
            }
            let mut named: FxHashMap<_, usize> = FxHashMap::default();
            distinct.iter().for_each(|&section| *named.entry(group_of(section)).or_default() += 1);
            let is_titled = is_titled(lesson, Place { cell, offset: list.range.start });
            if is_titled || named.iter().any(|(group, &named)| named > 1 && named * 2 > group_sizes[group]) {
                found.push(Contents { cell, list: index, sections, is_titled });
            }
        }
    }
    found
}

fn is_titled(lesson: &Lesson, list: Place) -> bool {
    let line_above =
        lesson.cells()[list.cell].source()[..list.offset].trim_end().lines().next_back().unwrap_or_default();
    let heading = lesson.section_at(list).map_or("", |section| &lesson.heading_of(section).text);
    [line_above, heading].into_iter().map(crate::links::words).any(|title| {
        title.ends_with("table of contents")
            || ["contents", "toc", "outline", "notebook contents"].contains(&title.as_str())
    })
}

/// A row stands for a section if it starts with a link to it or a mention of it, or if it is the heading's text.
fn section_of_row(
    lesson: &Lesson,
    cell: usize,
    prose: &Prose,
    list: &List,
    row: &Row,
    has_labels: bool,
) -> Option<usize> {
    let source = lesson.cells()[cell].source();
    let leads = |at: usize| {
        row.range.contains(&at) && {
            let before = &source[row.range.start..at];
            let before = if list.is_table { before.rsplit('|').next().unwrap_or(before) } else { before };
            !before.contains(char::is_alphabetic)
        }
    };
    let mention = || {
        let from = &prose.mentions[prose.mentions.partition_point(|it| it.range.start < row.range.start)..];
        let mut in_row = from.iter().take_while(|it| it.range.start < row.range.end);
        in_row.find(|mention| leads(mention.range.start) && !mention.is_ambiguous)
    };
    let link = prose.links_in(&row.range).iter().find(|link| !link.is_image && leads(link.range.start));
    if link.is_some_and(|link| !link.url.starts_with('#')) {
        return None;
    }
    let by_mention = || match lesson.numbering().meaning(lesson, mention()?, Place { cell, offset: row.range.start }) {
        Meaning::Section(section) if !mention()?.names_something_else(source, lesson.heading_of(section)) => {
            Some(section)
        }
        _ => None,
    };
    let by_text = || {
        let text = Some(&source[row.range.clone()]).filter(|_| has_labels)?;
        let first_cell = text.split('|').find(|it| !it.trim().is_empty()).filter(|_| list.is_table);
        section_of_target(lesson, lesson.targets().exactly(first_cell.unwrap_or(text))?)
            .filter(|&section| label(lesson, section).is_some())
    };
    link.and_then(|link| linked_section(lesson, link)).or_else(by_mention).or_else(by_text)
}

pub(super) fn linked_section(lesson: &Lesson, link: &Link) -> Option<usize> {
    match Destination::of(lesson, link) {
        // The anchor is in the heading's cell, or in one of its own above it.
        Destination::Cell(cell) => {
            let first = lesson.sections().partition_point(|section| section.start.cell < cell);
            lesson.sections().get(first).filter(|section| section.start.cell == cell).map(|_| first)
        }
        other => section_of_target(lesson, other.target()?),
    }
}

fn section_of_target(lesson: &Lesson, target: Target) -> Option<usize> {
    lesson.section_at(Place { cell: target.cell, offset: lesson.heading(target.cell, target.id.nth).range.start })
}

/// The number that a row starts with: a list's marker, or the first cell of a table.
fn leading_number(source: &str, row: &Row) -> Option<Number> {
    let source = &source[..row.range.end];
    Number::read(source, first_word(source, row.range.start)?)
}

impl Contents {
    pub fn list<'a>(&self, lesson: &'a Lesson) -> Option<&'a List> {
        lesson.prose(self.cell)?.lists.get(self.list)
    }

    /// The sections that have no row, though their neighbours have.
    pub fn missing(&self, lesson: &Lesson) -> Vec<usize> {
        let listed: FxHashSet<usize> = self.sections.iter().flatten().copied().collect();
        let is_mostly_listed = |series: &&crate::series::Series| {
            series.members.iter().filter(|member| listed.contains(member)).count() * 2 > series.members.len()
        };
        let members = lesson.numbering().series.iter().filter(is_mostly_listed).flat_map(|series| &series.members);
        members.copied().filter(|member| !listed.contains(member)).collect()
    }

    /// A row for the section, modelled on that of a neighbour.
    pub fn add_row(&self, lesson: &Lesson, section: usize) -> Option<TextEdit> {
        let (list, source) = (self.list(lesson)?, lesson.cells()[self.cell].source());
        let is_neighbour = |other: &Option<usize>| {
            other.is_some_and(|it| lesson.sections()[it].depth == lesson.sections()[section].depth)
        };
        let model = &list.rows[self.sections.iter().position(is_neighbour)?];
        let written = &source[model.range.clone()];
        let model_link = lesson.prose(self.cell)?.links.iter().find(|link| model.range.contains(&link.range.start));
        let spelling = match model_link.map(|link| Destination::of(lesson, link)) {
            Some(Destination::Anchor { spelling, .. }) => Some(spelling),
            _ => None,
        };
        let link = crate::guide::link(lesson, section, spelling);
        let row = if list.is_table {
            let column = model_link.map_or(0, |it| {
                source[model.range.start..it.range.start].trim_start_matches(['|', ' ']).matches('|').count()
            });
            let columns = written.trim().trim_matches('|').matches('|').count() + 1;
            (0..columns).map(|nth| format!("| {} ", if nth == column { link.as_str() } else { "" })).collect::<String>()
                + "|"
        } else {
            let marker = crate::regex!(r"^[\s>]*(?:[-*+]|[0-9]+[.)])\s+").find(written)?.as_str();
            let own_number =
                label(lesson, section).map(|label| label.number.last()).filter(|it| it.parse::<u32>().is_ok());
            format!("{}{link}", crate::regex!("[0-9]+").replace(marker, own_number.unwrap_or("$0")))
        };
        Some(match self.sections.iter().position(|other| other.is_some_and(|other| other > section)) {
            Some(next) => TextEdit::new(list.rows[next].range.start..list.rows[next].range.start, row + "\n"),
            None => {
                let last = self.sections.iter().rposition(Option::is_some)?;
                let end = list.rows[last + 1..]
                    .iter()
                    .take_while(|it| it.depth > model.depth)
                    .last()
                    .unwrap_or(&list.rows[last])
                    .range
                    .end;
                TextEdit::new(end..end, format!("\n{row}"))
            }
        })
    }

    pub fn is_in_order(&self) -> bool {
        self.sections.iter().flatten().is_sorted()
    }

    /// The number that each row starts with, if they all are those of their sections rather than a count of the rows.
    fn section_numbers(&self, lesson: &Lesson) -> Option<Vec<(usize, Number)>> {
        let source = lesson.cells()[self.cell].source();
        let rows = self.list(lesson)?.rows.iter().zip(&self.sections);
        let numbered = rows.filter_map(|(row, section)| Some(((*section)?, leading_number(source, row)?)));
        let is_its_own = |(section, written): &(usize, Number)| {
            label(lesson, *section).is_some_and(|label| label.number.pieces == written.pieces)
        };
        numbered.map(|row| is_its_own(&row).then_some(row)).collect()
    }

    pub(super) fn renumber(&self, lesson: &Lesson, numbers: &NewNumbers) -> Vec<TextEdit> {
        let written = self.section_numbers(lesson).unwrap_or_default();
        written.iter().flat_map(|(section, written)| numbers.edits(*section, written)).collect()
    }

    /// Edits that sort the rows of `list`, which is this one as it now stands in `source`.
    pub fn sort<K: Ord>(&self, lesson: &Lesson, source: &str, list: &List, rank: impl Fn(usize) -> K) -> Vec<TextEdit> {
        let rows = &list.rows;
        if rows.len() != self.sections.len() || rows.windows(2).any(|pair| pair[0].range.end > pair[1].range.start) {
            return Vec::new();
        }
        // A row that stands for no section goes with the row that it is under, or else stays where it is.
        let mut groups: Vec<(Option<usize>, Vec<usize>)> = Vec::new();
        for (row, section) in self.sections.iter().enumerate() {
            match groups.last_mut() {
                Some((_, group)) if section.is_none() && rows[row].depth > rows[group[0]].depth => group.push(row),
                _ => groups.push((*section, vec![row])),
            }
        }
        let mut sorted: Vec<_> = groups.iter().filter(|(section, _)| section.is_some()).collect();
        sorted.sort_by_key(|(section, _)| section.map(&rank));
        let mut sorted = sorted.into_iter();
        let order = groups.iter().flat_map(|group| &group.0.and_then(|_| sorted.next()).unwrap_or(group).1);

        // A count of the rows stays in place, at each depth.
        let counts = self.section_numbers(lesson).is_none();
        let count_of = |row: &Row| {
            leading_number(source, row).filter(|it| counts && it.last().parse::<u32>().is_ok() && it.pieces.len() == 1)
        };
        let mut spare: Vec<(usize, Number)> = rows.iter().filter_map(|row| Some((row.depth, count_of(row)?))).collect();
        let edits = rows.iter().zip(order).map(|(slot, &row)| {
            let row = &rows[row];
            let recount = count_of(row).and_then(|own| {
                let (_, next) = spare.remove(spare.iter().position(|(depth, _)| *depth == row.depth)?);
                Some(TextEdit::new(own.range(), next.last()))
            });
            let text = recount.map_or(source[row.range.clone()].to_owned(), |TextEdit { range, text }| {
                [&source[row.range.start..range.start], &text, &source[range.end..row.range.end]].concat()
            });
            TextEdit::new(slot.range.clone(), text)
        });
        edits.filter(|edit| source[edit.range.clone()] != edit.text).collect()
    }
}

/// `found` are the contents of `before`. Those that were in order are put in the order of `after`.
pub(super) fn reorder(before: &Lesson, found: &[Contents], after: &Lesson, changes: &mut Changes) -> Notebook {
    let mut notebook = after.notebook().clone();
    let index_of: FxHashMap<CellKey, usize> = after.cells().iter().map(|cell| cell.key()).zip(0..).collect();
    let rank = |section: usize| (index_of[&before.sections()[section].id.cell], section);
    for in_one_cell in found.chunk_by(|a, b| a.cell == b.cell) {
        let key = before.cells()[in_one_cell[0].cell].key();
        let (cell, mut edits) = (index_of[&key], Vec::new());
        let source = after.cells()[cell].source();
        for contents in in_one_cell {
            let Some(list) = after.prose(cell).and_then(|prose| prose.lists.get(contents.list)) else { continue };
            let own = contents.sort(before, source, list, rank);
            if contents.is_in_order() {
                changes.contents += usize::from(!own.is_empty());
                edits.extend(own);
            } else if contents.is_titled && !own.is_empty() {
                changes.leave_alone(key, "its contents were out of order before, and were not sorted".into());
            }
        }
        notebook.cells[cell] = notebook.cells[cell].with_source(&text::apply(source, edits));
    }
    notebook
}
