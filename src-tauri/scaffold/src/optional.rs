//! Optional depth: marking a range of cells, unmarking it, and splitting it out as a bonus notebook.

use std::collections::BTreeSet;
use std::ops::Range;

use arcwright_course::ModuleNumber;
use arcwright_lesson::needs::{Timeline, Values};
use arcwright_lesson::scaffolds::optional;
use arcwright_lesson::text::{self, TextEdit, escape_markdown, fill};
use arcwright_lesson::{Lesson, Place, Warning, WarningCode, links, marks, regex};
use arcwright_notebook::{CellKind, Notebook};
use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};
use ts_rs::TS;

use crate::{Applied, Candidate, Spec, insert, slug};

const BONUS_INFIX: &str = "-bonus-";

#[derive(Clone, Debug, Default, Serialize, Deserialize, TS)]
#[serde(default, deny_unknown_fields)]
pub struct OptionalSpec {
    /// The first and the last cell.
    pub from: usize,
    pub to: usize,
    pub title: String,
    /// What a reader who skips it should take away.
    pub summary: String,
    /// Move the cells to `NN-bonus-topic.ipynb`, instead of marking them.
    pub bonus: bool,
}

/// Whether a file is named as a bonus notebook should be: a module's number, `-bonus-`, and a topic.
pub(crate) fn is_bonus_name(file_name: &str) -> bool {
    let Some(number) = ModuleNumber::of(file_name) else { return false };
    file_name[number.range.end..].strip_prefix(BONUS_INFIX).is_some_and(|rest| rest != ".ipynb")
}

fn title_of(lesson: &Lesson, section: usize) -> String {
    let heading = lesson.heading_of(optional::named_by(lesson, section));
    let unnumbered =
        heading.label.as_ref().and_then(|label| Some(heading.text.split_once(&label.number.pieces.join("."))?.1));
    let marks = regex!(
        r"(?i)\[optional depth\]|[(\[](?:optional|bonus)[)\]]|^\W*(?:optional|bonus|aside|side ?note|digression)\s*[:!.-]"
    );
    let title =
        marks.replace_all(unnumbered.unwrap_or(&heading.text), "").trim_matches([' ', ':', '.', '-']).to_owned();
    if title.is_empty() { heading.text.clone() } else { title }
}

impl OptionalSpec {
    /// For these cells. One cell that opens a section, or is in optional depth, stands for that section.
    pub(crate) fn of(lesson: &Lesson, cells: Range<usize>) -> Self {
        let around = lesson.section_at(Place::before(cells.start));
        let marked = around.and_then(|it| lesson.lineage(it).find(|&it| lesson.sections()[it].is_optional));
        let section = marked.or(around.filter(|&it| lesson.sections()[it].cell == cells.start));
        let cells = section.filter(|_| cells.len() == 1).map_or(cells, |it| lesson.sections()[it].cells());
        Self {
            from: cells.start + 1,
            to: cells.end,
            title: section.map(|it| title_of(lesson, it)).unwrap_or_default(),
            summary: String::new(),
            bonus: marked.is_some(),
        }
    }

    pub(crate) fn apply(&self, lesson: &Lesson, stem: &str) -> Result<Applied, String> {
        if self.from == 0 || self.to < self.from {
            return Err("the range has no cells: `from` and `to` count from 1".into());
        }
        if self.bonus && slug(&self.title).is_empty() {
            return Err("the title needs a word, to name the bonus notebook by".into());
        }
        if let Some(cell) = self.already_in(lesson) {
            let remarks = vec![
                Warning::new(WarningCode::AlreadyThere, format!("“{}” is optional already", self.title.trim()))
                    .about_cell(cell),
            ];
            return Ok(Applied { remarks, ..Applied::new(lesson.notebook().clone(), cell) });
        }
        let cells = self.from - 1..self.to;
        let needed = optional::dependents(lesson, &|cell| cells.contains(&cell));
        let mut remarks: Vec<Warning> = needed
            .iter()
            .map(|(name, user, _)| {
                Warning::new(WarningCode::NeedsOptional, format!("cell {} needs `{name}` from these cells", user + 1))
                    .about_cell(*user)
            })
            .collect();
        if self.bonus && !remarks.is_empty() {
            return Err(format!("{}, so they cannot leave the lesson", remarks[0]));
        }
        // The rest of the lesson may well work without such a change, so it is no reason to refuse.
        remarks.extend(changes_that_outlast(lesson, &cells));
        if self.bonus {
            let applied = self.split_out(lesson, cells, stem);
            follow_cells(&mut remarks, lesson, &applied.notebook);
            return Ok(Applied { remarks, ..applied });
        }
        let mut notebook = lesson.notebook().clone();
        if cells.clone().any(|cell| lesson.role(cell).is_optional()) {
            remarks = vec![Warning::new(WarningCode::AlreadyThere, "these cells are in optional depth already")];
            return Ok(Applied { remarks, ..Applied::new(notebook, cells.start) });
        }
        let around = lesson.section_at(Place::before(cells.start));
        let level = around
            .map_or(3, |it| lesson.heading_of(it).level + u8::from(lesson.sections()[it].start.cell < cells.start));
        let level = "#".repeat(level.clamp(2, 6).into());
        let summary = if self.summary.trim().is_empty() { String::new() } else { format!("{} ", self.summary.trim()) };
        insert(&mut notebook, cells.end, CellKind::Markdown, &format!("{level} {}", marks::OPTIONAL_END));
        // The cells' own heading follows the marker, which need not say it again.
        let is_headed = around
            .is_some_and(|it| lesson.sections()[it].cell == cells.start && title_of(lesson, it) == self.title.trim());
        let title = if is_headed { String::new() } else { format!(" {}", escape_markdown(self.title.trim())) };
        let start = fill(
            include_str!("../templates/optional.md"),
            &[("level", &level), ("title", title.trim_end()), ("summary", &summary)],
        );
        insert(&mut notebook, cells.start, CellKind::Markdown, &start);
        follow_cells(&mut remarks, lesson, &notebook);
        Ok(Applied { remarks, ..Applied::new(notebook, cells.start) })
    }

    /// The cell that marks it, or links to its bonus notebook. It is known by its title, as cell numbers shift.
    fn already_in(&self, lesson: &Lesson) -> Option<usize> {
        if self.bonus {
            let pointer = format!("{}) goes deeper.", links::percent_encode(&self.end_of_file_name()));
            return lesson.cells().iter().position(|cell| cell.source().contains(&pointer));
        }
        let heading_end = format!("] {}\n", escape_markdown(self.title.trim()));
        let is_it = |&section: &usize| {
            title_of(lesson, section) == self.title.trim()
                || lesson.cells()[lesson.sections()[section].cell].source().contains(&heading_end)
        };
        optional::sections(lesson).find(is_it).map(|section| lesson.sections()[section].cell)
    }

    /// It starts as the lesson's name does, up to the end of its number, so that it belongs to the same module.
    fn file_name(&self, stem: &str) -> String {
        let prefix = ModuleNumber::of(stem).map_or("00", |number| &stem[..number.range.end]);
        format!("{prefix}{}", self.end_of_file_name())
    }

    fn end_of_file_name(&self) -> String {
        format!("{BONUS_INFIX}{}.ipynb", slug(&self.title))
    }

    fn split_out(&self, lesson: &Lesson, cells: Range<usize>, stem: &str) -> Applied {
        let (name, title) = (self.file_name(stem), escape_markdown(self.title.trim()));
        let link = |text: &str, file: &str| format!("[{text}]({})", links::percent_encode(file));
        let mut bonus = lesson.notebook().clone();
        bonus.set(&["metadata", "arcwright"], None);
        bonus.set(&["metadata", "title"], None);
        let needed = needed_by(lesson, &cells);
        let own = cells
            .clone()
            .map(|cell| lesson.cells()[cell].with_source(&without_markers(lesson, cell, true)))
            .filter(|cell| !cell.source().trim().is_empty());
        bonus.cells = needed.iter().map(|&cell| lesson.cells()[cell].without_outputs()).chain(own).collect();
        keep_answers_marked(&mut bonus, lesson);
        let setup = if needed.is_empty() { "" } else { " It starts with the code that it needs from there." };
        let origin = link(&escape_markdown(lesson.title().unwrap_or(stem)), &format!("{stem}.ipynb"));
        insert(
            &mut bonus,
            0,
            CellKind::Markdown,
            &format!("# Bonus: {title}\n\nThis is optional depth for {origin}.{setup}"),
        );

        let mut notebook = lesson.notebook().clone();
        notebook.cells.drain(cells.clone());
        insert(
            &mut notebook,
            cells.start,
            CellKind::Markdown,
            &format!("*Optional:* {} goes deeper. {}", link(&title, &name), self.summary.trim()),
        );
        Applied { bonus: Some((name, bonus)), ..Applied::new(notebook, cells.start) }
    }
}

/// An answer that was marked by the cells around it would be plain code without them, and reach the students.
fn keep_answers_marked(bonus: &mut Notebook, origin: &Lesson) {
    let apart = Lesson::new(bonus.clone());
    for (index, cell) in bonus.cells.iter_mut().enumerate() {
        let was_answer = origin.notebook().index_of(cell.key()).is_some_and(|own| origin.role(own).is_all_answer());
        if was_answer && !apart.role(index).holds_answer() {
            *cell = cell.with_tag(marks::SOLUTION_TAG);
        }
    }
}

/// The earlier cells that define, or change in place, what these cells use; and what those need in turn.
fn needed_by(lesson: &Lesson, cells: &Range<usize>) -> BTreeSet<usize> {
    let earlier: Vec<usize> = (0..cells.start).filter(|&cell| !lesson.role(cell).is_skipped()).collect();
    let mut roots: BTreeSet<usize> = cells.clone().collect();
    for &cell in &earlier {
        // An `import *` may supply any name.
        if lesson.code(cell).is_some_and(|code| code.defines_unknown_names) {
            roots.insert(cell);
        }
    }
    let values = Values::new(Timeline::of_cells(lesson, earlier.into_iter().chain(cells.clone())));
    let mut needed = values.cells_needed_by(&roots);
    needed.retain(|&cell| cell < cells.start);
    needed
}

/// A remark for each value that these cells are known to change, and that a later cell goes on to use.
fn changes_that_outlast(lesson: &Lesson, cells: &Range<usize>) -> Vec<Warning> {
    let mut remarks = Vec::new();
    let timeline = Timeline::of(lesson);
    let start = timeline.steps_of_cell(cells.start).start;
    let end = timeline.steps_of_cell(cells.end).start;
    let mut changed = FxHashSet::default();
    for step in start..end {
        changed.extend(timeline.verdict_on(step).known_changes());
    }
    if changed.is_empty() {
        return remarks;
    }
    timeline.visit_uses_in(end..timeline.steps().len(), |found| {
        let name = found.name.text.as_str();
        let is_from_before = found.sees.is_some_and(|binding| binding.cell < cells.start);
        if is_from_before && changed.remove(name) {
            remarks.push(
                Warning::new(
                    WarningCode::ChangedByOptional,
                    format!("cell {} uses `{name}`, which these cells change", found.cell + 1),
                )
                .about_cell(found.cell),
            );
        }
    });
    remarks
}

/// The remarks were made of the lesson as it was, and are to lead to the same cells afterwards.
fn follow_cells(remarks: &mut [Warning], before: &Lesson, after: &Notebook) {
    for remark in remarks {
        remark.place.cell = remark.place.cell.and_then(|cell| after.index_of(before.cells()[cell].key()));
    }
}

/// A cell's text without its end marker, and without the start marker or with `whole` that marker's heading.
fn without_markers(lesson: &Lesson, cell: usize, whole: bool) -> String {
    let source = lesson.cells()[cell].source();
    let boilerplate = include_str!("../templates/optional.md").rsplit('}').next().unwrap_or_default().trim();
    let edits: Vec<TextEdit> = lesson
        .prose(cell)
        .into_iter()
        .flat_map(|prose| &prose.headings)
        .filter_map(|heading| {
            let marker = regex!(r"(?i)\\?\[optional depth\\?\] *").find(&source[heading.range.clone()]);
            match marker.filter(|_| !whole && !source.contains(boilerplate)) {
                Some(marker) => {
                    Some(TextEdit::new(heading.range.start + marker.start()..heading.range.start + marker.end(), ""))
                }
                None => (marks::starts_optional(heading) || marks::ends_optional(heading))
                    .then(|| TextEdit::new(heading.range.clone(), "")),
            }
        })
        .collect();
    if edits.is_empty() { source.into() } else { text::apply(source, edits).replace(boilerplate, "").trim().into() }
}

/// Makes the optional depth around a cell main content again.
pub fn unmark(lesson: &Lesson, cell: usize) -> Result<Notebook, String> {
    let cells = optional::sections(lesson)
        .map(|it| lesson.sections()[it].cells())
        .find(|cells| cells.contains(&cell))
        .ok_or("this cell is not in optional depth")?;
    let mut notebook = lesson.notebook().clone();
    for index in cells.rev() {
        match without_markers(lesson, index, false) {
            text if text.is_empty() && !lesson.cells()[index].source().is_empty() => _ = notebook.cells.remove(index),
            text => notebook.cells[index] = notebook.cells[index].with_source(&text),
        }
    }
    Ok(notebook)
}

/// The sections that read like tangents, each with the word that says so.
pub(crate) fn tangents(lesson: &Lesson) -> Vec<(usize, String)> {
    let signs = regex!(
        r"\b(?:optional|bonus|aside|side ?note|digression|derivation|proof|historical|(?:a )?(?:brief|short) history|under the hood|deep dive|for the curious|going deeper|an alternative|alternative (?:implementation|approach))\b"
    );
    let mut found: Vec<(usize, String)> = Vec::new();
    for (index, section) in lesson.sections().iter().enumerate() {
        let words = &lesson.heading_of(index).keys.words;
        let is_inside_one = lesson
            .lineage(index)
            .any(|outer| lesson.sections()[outer].is_optional || found.iter().any(|(other, _)| *other == outer));
        // "Optional arguments" are a subject.
        let is_subject =
            regex!(r"optional (?:arg|param|keyword|type|value|depend|field)|exercise|solution").is_match(words);
        if let Some(sign) = signs
            .find(words)
            .filter(|_| !is_inside_one && !is_subject && section.cells().len() * 2 < lesson.cells().len() && index > 0)
        {
            found.push((index, sign.as_str().into()));
        }
    }
    found
}

pub(crate) fn candidates(lesson: &Lesson) -> Vec<Candidate> {
    let candidate = |(index, sign): (usize, String)| {
        let section = &lesson.sections()[index];
        let cells = Some(section.cells())
            .filter(|_| section.start.offset + section.end.offset == 0 && section.part.is_none())?;
        let title = title_of(lesson, index);
        let stands_alone = optional::dependents(lesson, &|cell| cells.contains(&cell)).is_empty()
            && changes_that_outlast(lesson, &cells).is_empty();
        stands_alone.then(|| Candidate {
            id: format!("optional-{}", slug(&title)),
            cell: cells.start + 1,
            title: format!("Mark “{}” as optional", text::shorten(&title, 50)),
            evidence: format!(
                "its heading says “{sign}”, and no later code needs its {}",
                text::count(cells.len(), "cell")
            ),
            spec: Spec::Optional(OptionalSpec {
                from: cells.start + 1,
                to: cells.end,
                title,
                ..OptionalSpec::default()
            }),
        })
    };
    let is_new = |it: &Candidate| matches!(&it.spec, Spec::Optional(spec) if spec.already_in(lesson).is_none());
    tangents(lesson).into_iter().filter_map(candidate).filter(is_new).collect()
}
