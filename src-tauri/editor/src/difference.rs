//! What a change would do, cell by cell, for the author to see first.

use std::path::Path;

use arcwright_lesson::Lesson;
use arcwright_notebook::{Cell, CellKind, Notebook};
use arcwright_render::Renderer;
use arcwright_workspace::files;
use serde::Serialize;
use similar::{Algorithm, ChangeTag, DiffTag, TextDiff};
use ts_rs::TS;

/// More than anyone reads before deciding.
const MOST_CELLS: usize = 200;
const MOST_LINES: usize = 1000;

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

impl ShownCell {
    pub(crate) fn of(lesson: &Lesson, renderer: &Renderer, index: usize) -> Self {
        Self { html: renderer.source(index), is_prose: lesson.cells()[index].kind() == CellKind::Markdown }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, TS)]
#[serde(rename_all = "lowercase")]
pub enum LineChange {
    Same,
    Added,
    Removed,
}

impl Difference {
    pub(crate) fn of_texts(title: &str, before: &str, after: &str) -> Self {
        Self { cells: vec![CellDifference { title: title.into(), lines: lines(before, after), shown: None }], more: 0 }
    }

    /// `after` is an edited clone of `before`.
    pub(crate) fn between(before: &Notebook, after: &Notebook) -> Self {
        Self::showing(before, after, &|_| None)
    }

    /// With the new cells rendered. Their images are looked for from `folder`.
    pub(crate) fn rendered(before: &Notebook, after: &Lesson, folder: &Path) -> Self {
        let find_image = |path: &str| files::read_image(&folder.join(path));
        let renderer = Renderer::new(after, &find_image);
        Self::showing(before, after.notebook(), &|index| Some(ShownCell::of(after, &renderer, index)))
    }

    fn showing(before: &Notebook, after: &Notebook, show: &dyn Fn(usize) -> Option<ShownCell>) -> Self {
        let keys = |notebook: &Notebook| notebook.cells.iter().map(Cell::key).collect::<Vec<_>>();
        let mut cells = Vec::new();
        let changed = |title: String, lines| CellDifference { title, lines, shown: None };
        for op in similar::capture_diff_slices(Algorithm::Patience, &keys(before), &keys(after)) {
            for (index, gone) in op.old_range().map(|it| (it, &before.cells[it])).filter(|_| op.tag() != DiffTag::Equal)
            {
                if after.index_of(gone.key()).is_none() {
                    cells.push(changed(format!("Cell {} is deleted", index + 1), lines(gone.source(), "")));
                }
            }
            for (nth, index) in op.new_range().enumerate() {
                let cell = &after.cells[index];
                let was_at = if op.tag() == DiffTag::Equal {
                    Some(op.old_range().start + nth)
                } else {
                    before.index_of(cell.key())
                };
                cells.push(match was_at.map(|at| (at, &before.cells[at])) {
                    None => CellDifference {
                        shown: show(index),
                        ..changed(format!("New cell {}", index + 1), lines("", cell.source()))
                    },
                    Some((at, old)) if op.tag() != DiffTag::Equal => {
                        let opening = vec![(LineChange::Same, cell.source().lines().next().unwrap_or_default().into())];
                        let edits = Some(lines(old.source(), cell.source())).filter(|lines| !lines.is_empty());
                        changed(format!("Cell {} moves to {}", at + 1, index + 1), edits.unwrap_or(opening))
                    }
                    Some((_, old)) if old.revision() == cell.revision() => continue,
                    Some((at, old)) if old.source() == cell.source() => {
                        changed(format!("Cell {}", at + 1), lines(&old.to_json(), &cell.to_json()))
                    }
                    Some((at, old)) => changed(format!("Cell {}", at + 1), lines(old.source(), cell.source())),
                });
            }
        }
        let header = lines(&before.header_json(), &after.header_json());
        cells.extend((!header.is_empty()).then(|| changed("The notebook".into(), header)));
        let more = cells.len().saturating_sub(MOST_CELLS);
        cells.truncate(MOST_CELLS);
        Self { cells, more }
    }
}

/// The lines that change, each run with one line around it.
fn lines(before: &str, after: &str) -> Vec<(LineChange, String)> {
    let (before, after): (Vec<&str>, Vec<&str>) = (before.lines().collect(), after.lines().collect());
    let diff = TextDiff::from_slices(&before, &after);
    let changes = diff.grouped_ops(1).concat().into_iter().flat_map(|op| diff.iter_changes(&op).collect::<Vec<_>>());
    let line = |change: similar::Change<&str>| {
        let kind = match change.tag() {
            ChangeTag::Equal => LineChange::Same,
            ChangeTag::Insert => LineChange::Added,
            ChangeTag::Delete => LineChange::Removed,
        };
        (kind, change.value()[..change.value().floor_char_boundary(2000)].to_owned())
    };
    let mut lines: Vec<_> = changes.map(line).collect();
    if lines.len() > MOST_LINES {
        let more = lines.drain(MOST_LINES..).count();
        lines.push((LineChange::Same, format!("… and {}", arcwright_workspace::count(more, "more line"))));
    }
    lines
}
