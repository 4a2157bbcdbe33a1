//! The page holds a row for each cell and each section, and is sent only those that change.

use arcwright_lesson::markdown::Prose;
use arcwright_lesson::python::{Code, StatementKind};
use arcwright_lesson::roles::ExercisePart;
use arcwright_lesson::{Facts, HeadingId, Lesson, text};
use arcwright_notebook::{Cell, CellKey, CellKind, Revision};
use rustc_hash::FxHashSet;
use serde::Serialize;
use ts_rs::TS;

use crate::Update;

const CHARACTERS_A_LINE: usize = 90;
const NAMES_IN_A_LABEL: usize = 12;

#[derive(Debug, Serialize, TS)]
pub struct Splice {
    pub at: usize,
    pub removed: usize,
    pub keys: Vec<CellKey>,
}

#[derive(Debug, Serialize, TS)]
#[serde(rename_all = "camelCase")]
pub struct CellRow {
    pub key: CellKey,
    pub revision: Revision,
    /// `None` if it has no outputs.
    pub outputs: Option<Revision>,
    pub kind: CellKind,
    /// What it is about: its first sentence, or the names that it defines.
    pub label: String,
    pub role: Option<Role>,
    pub tags: Vec<String>,
    pub count: Option<u32>,
    pub folded: bool,
    /// About how many lines it takes, for laying out cells that have not been shown yet.
    pub lines: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, TS)]
#[serde(rename_all = "camelCase")]
pub enum Role {
    Definition,
    Exported,
    Exercise,
    Solution,
    Failure,
}

#[derive(Clone, Debug, PartialEq, Serialize, TS)]
#[serde(rename_all = "camelCase")]
pub struct SectionRow {
    pub id: HeadingId,
    pub title: String,
    pub depth: usize,
    /// The index of its heading's cell.
    pub cell: usize,
    /// The indices of its first cell, and of the one after its last.
    pub start: usize,
    pub end: usize,
    /// It starts at the top of its cell, so that its row can stand for that cell.
    pub opens_cell: bool,
    pub is_part: bool,
    pub is_optional: bool,
}

/// What the page was last told.
#[derive(Default)]
pub(super) struct SentRows {
    cells: Vec<SentCell>,
    sections: Vec<SectionRow>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct SentCell {
    key: CellKey,
    revision: Revision,
    /// It can change with another cell, as a stub's does with its solution.
    role: Option<Role>,
}

impl SentRows {
    pub fn catch_up(&mut self, lesson: &Lesson, update: &mut Update) {
        let mut cells = Vec::with_capacity(lesson.cells().len());
        for (index, cell) in lesson.cells().iter().enumerate() {
            cells.push(SentCell { key: cell.key(), revision: cell.revision(), role: role(lesson, index) });
        }
        let at = count_equal(self.cells.iter(), cells.iter());
        let kept_at_end = count_equal(self.cells[at..].iter().rev(), cells[at..].iter().rev());
        let old = &self.cells[at..self.cells.len() - kept_at_end];
        let new = &cells[at..cells.len() - kept_at_end];

        let known: FxHashSet<&SentCell> = old.iter().collect();
        for (index, cell) in (at..).zip(new) {
            if !known.contains(cell) {
                update.rows.push(cell_row(lesson, index));
            }
        }
        let keys: Vec<CellKey> = new.iter().map(|cell| cell.key).collect();
        if !old.iter().map(|cell| &cell.key).eq(&keys) {
            update.splice = Some(Splice { at, removed: old.len(), keys });
        }

        let sections: Vec<SectionRow> = (0..lesson.sections().len()).map(|index| section_row(lesson, index)).collect();
        if sections != self.sections {
            update.sections = Some(sections.clone());
            self.sections = sections;
        }
        // Last, so that after a panic above the page is told all of it again.
        self.cells = cells;
    }
}

fn count_equal<T: PartialEq>(old: impl Iterator<Item = T>, new: impl Iterator<Item = T>) -> usize {
    old.zip(new).take_while(|(old, new)| old == new).count()
}

fn section_row(lesson: &Lesson, index: usize) -> SectionRow {
    let section = &lesson.sections()[index];
    SectionRow {
        id: section.id,
        title: lesson.heading_of(index).text.clone(),
        depth: section.depth,
        cell: section.cell,
        start: section.cells().start,
        end: section.cells().end,
        opens_cell: section.start.offset == 0,
        is_part: section.part.is_some(),
        is_optional: section.is_optional,
    }
}

fn cell_row(lesson: &Lesson, index: usize) -> CellRow {
    let cell = &lesson.cells()[index];
    CellRow {
        key: cell.key(),
        revision: cell.revision(),
        outputs: cell.has_outputs().then(|| cell.outputs_revision()),
        kind: cell.kind(),
        label: text::shorten(&label(lesson, index), 80),
        role: role(lesson, index),
        tags: cell.tags().map(String::from).collect(),
        count: cell.execution_count(),
        folded: cell.is_folded(),
        lines: lines_on_screen(cell),
    }
}

fn lines_on_screen(cell: &Cell) -> usize {
    if cell.is_folded() {
        return 1;
    }
    let mut lines = 0;
    for line in cell.source().lines() {
        if cell.kind() != CellKind::Markdown || !line.is_empty() {
            lines += 1 + line.len() / CHARACTERS_A_LINE;
        }
    }
    lines
}

fn label(lesson: &Lesson, index: usize) -> String {
    let source = lesson.cells()[index].source();
    match lesson.facts(index) {
        Facts::Prose(prose) => label_of_prose(prose).unwrap_or_else(|| source.into()),
        Facts::Python(code) => label_of_code(code).unwrap_or_else(|| first_line(source)),
        Facts::Opaque => first_line(source),
    }
}

fn first_line(source: &str) -> String {
    source.lines().find(|line| line.contains(char::is_alphanumeric)).unwrap_or_default().trim().into()
}

fn label_of_prose(prose: &Prose) -> Option<String> {
    if !prose.opening.trim().is_empty() {
        return prose.opening.split_inclusive(". ").next().map(String::from);
    }
    if let Some(heading) = prose.headings.first() {
        return Some(heading.text.clone());
    }
    let image = prose.links.iter().find(|link| link.is_image)?;
    Some(if image.text.is_empty() { "Image".into() } else { format!("Image: {}", image.text) })
}

fn label_of_code(code: &Code) -> Option<String> {
    if let Some(names) = names_bound_by(code, StatementKind::Definition) {
        return Some(names);
    }
    if let Some(names) = names_bound_by(code, StatementKind::Assignment) {
        return Some(format!("{names} = …"));
    }
    if let Some(names) = names_bound_by(code, StatementKind::Import) {
        return Some(format!("import {names}"));
    }
    Some(code.text[code.statements.first()?.range.clone()].into())
}

fn names_bound_by(code: &Code, kind: StatementKind) -> Option<String> {
    let mut names = Vec::new();
    for statement in code.statements.iter().filter(|statement| statement.kind == kind) {
        for name in statement.binds() {
            if names.len() < NAMES_IN_A_LABEL && !names.contains(&name) {
                names.push(name);
            }
        }
    }
    if names.is_empty() { None } else { Some(names.join(", ")) }
}

fn role(lesson: &Lesson, index: usize) -> Option<Role> {
    let role = lesson.role(index);
    if role.is_meant_to_fail() {
        return Some(Role::Failure);
    }
    if lesson.cells()[index].kind() != CellKind::Code {
        return None;
    }
    match role.part() {
        Some(ExercisePart::Solution) => Some(Role::Solution),
        Some(ExercisePart::Stub) => Some(Role::Exercise),
        _ if role.is_exported() => Some(Role::Exported),
        _ => lesson.code(index)?.definitions().next().map(|_| Role::Definition),
    }
}
