//! What a change would do, cell by cell, for the author to see first.

use std::path::Path;

use arcwright_lesson::Lesson;
use arcwright_notebook::{Cell, CellKey, CellKind, Notebook};
use arcwright_render::Renderer;
use arcwright_workspace::{count, files};
use serde::Serialize;
use similar::{Algorithm, ChangeTag, DiffTag, TextDiff};
use ts_rs::TS;

use crate::matching;

/// More than anyone reads before deciding.
const MOST_CELLS: usize = 200;
const MOST_LINES: usize = 1000;
const LONGEST_LINE: usize = 2000;

#[derive(Debug, Default, Serialize, TS)]
pub struct Difference {
    pub cells: Vec<CellDifference>,
    /// How many changed cells are not listed.
    pub more: usize,
}

#[derive(Debug, Serialize, TS)]
pub struct CellDifference {
    /// "Cell 4", "New cell 9"
    pub title: String,
    pub lines: Vec<(LineChange, String)>,
    /// A new cell as it will look, where that was asked for.
    pub shown: Option<ShownCell>,
}

#[derive(Debug, Serialize, TS)]
#[serde(rename_all = "camelCase")]
pub struct ShownCell {
    pub html: String,
    pub is_prose: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, TS)]
#[serde(rename_all = "lowercase")]
pub enum LineChange {
    Same,
    Added,
    Removed,
}

impl ShownCell {
    pub(crate) fn of(lesson: &Lesson, renderer: &Renderer, index: usize) -> Self {
        Self { html: renderer.source(index), is_prose: lesson.cells()[index].kind() == CellKind::Markdown }
    }
}

impl CellDifference {
    fn of_texts(title: String, before: &str, after: &str) -> Self {
        Self { title, lines: changed_lines(before, after), shown: None }
    }

    fn of_moved(from: usize, to: usize, old: &Cell, new: &Cell) -> Self {
        let mut moved = Self::of_texts(format!("Cell {} moves to {}", from + 1, to + 1), old.source(), new.source());
        if moved.lines.is_empty() {
            moved.lines.push((LineChange::Same, new.source().lines().next().unwrap_or_default().into()));
        }
        moved
    }

    fn of_edited(index: usize, old: &Cell, new: &Cell) -> Option<Self> {
        if old.revision() == new.revision() {
            return None;
        }
        let title = format!("Cell {}", index + 1);
        if old.source() == new.source() {
            return Some(Self::of_texts(title, &old.to_json(), &new.to_json()));
        }
        Some(Self::of_texts(title, old.source(), new.source()))
    }
}

impl Difference {
    pub(crate) fn of_texts(title: &str, before: &str, after: &str) -> Self {
        Self { cells: vec![CellDifference::of_texts(title.into(), before, after)], more: 0 }
    }

    /// `after` is an edited clone of `before`.
    pub(crate) fn between(before: &Notebook, after: &Notebook) -> Self {
        Self::showing(before, after, &|_| None)
    }

    /// From a file's notebook to a version of it that was not made from that reading.
    pub(crate) fn from_file(file: &Notebook, version: Notebook) -> Self {
        Self::between(file, &matching::as_edit_of(file, version))
    }

    /// With the new cells rendered. Their images are looked for from `folder`.
    pub(crate) fn rendered(before: &Notebook, after: &Lesson, folder: &Path) -> Self {
        let find_image = |path: &str| files::read_image(&folder.join(path));
        let renderer = Renderer::new(after, &find_image);
        Self::showing(before, after.notebook(), &|index| Some(ShownCell::of(after, &renderer, index)))
    }

    fn showing(before: &Notebook, after: &Notebook, show: &dyn Fn(usize) -> Option<ShownCell>) -> Self {
        let mut cells = Vec::new();
        for run in similar::capture_diff_slices(Algorithm::Patience, &keys(before), &keys(after)) {
            if run.tag() == DiffTag::Equal {
                for (old, new) in run.old_range().zip(run.new_range()) {
                    cells.extend(CellDifference::of_edited(old, &before.cells[old], &after.cells[new]));
                }
                continue;
            }
            for index in run.old_range() {
                let old = &before.cells[index];
                if after.index_of(old.key()).is_none() {
                    cells.push(CellDifference::of_texts(format!("Cell {} is deleted", index + 1), old.source(), ""));
                }
            }
            for index in run.new_range() {
                let new = &after.cells[index];
                if let Some(from) = before.index_of(new.key()) {
                    cells.push(CellDifference::of_moved(from, index, &before.cells[from], new));
                } else {
                    let added = CellDifference::of_texts(format!("New cell {}", index + 1), "", new.source());
                    cells.push(CellDifference { shown: show(index), ..added });
                }
            }
        }
        let header = CellDifference::of_texts("The notebook".into(), &before.header_json(), &after.header_json());
        if !header.lines.is_empty() {
            cells.push(header);
        }
        let more = cells.len().saturating_sub(MOST_CELLS);
        cells.truncate(MOST_CELLS);
        Self { cells, more }
    }
}

fn keys(notebook: &Notebook) -> Vec<CellKey> {
    notebook.cells.iter().map(Cell::key).collect()
}

/// The lines that change, each run with one line around it.
fn changed_lines(before: &str, after: &str) -> Vec<(LineChange, String)> {
    let before: Vec<&str> = before.lines().collect();
    let after: Vec<&str> = after.lines().collect();
    let diff = TextDiff::from_slices(&before, &after);
    let mut lines = Vec::new();
    for run in diff.grouped_ops(1).concat() {
        for change in diff.iter_changes(&run) {
            let kind = match change.tag() {
                ChangeTag::Equal => LineChange::Same,
                ChangeTag::Insert => LineChange::Added,
                ChangeTag::Delete => LineChange::Removed,
            };
            let line = change.value();
            lines.push((kind, line[..line.floor_char_boundary(LONGEST_LINE)].to_owned()));
        }
    }
    if lines.len() > MOST_LINES {
        let more = lines.drain(MOST_LINES..).count();
        lines.push((LineChange::Same, format!("… and {}", count(more, "more line"))));
    }
    lines
}
